FUNCTION OcpJReach : LREAL (* Internal: no motion within the limits gets farther from rest in this time *)
VAR_INPUT
	Duration : LREAL; (* Not negative [s] *)
	Velocity : LREAL; (* Limit *)
	Acceleration : LREAL; (* Limit *)
	Jerk : LREAL; (* Limit *)
END_VAR
VAR
	Rising : LREAL; (* The time at full jerk [s] *)
	Speed : LREAL; (* After it *)
	Holding : LREAL; (* The time at full acceleration; the rest is at full velocity [s] *)
END_VAR
Rising := MIN(Duration, Acceleration / Jerk);
Speed := 0.5 * Jerk * Rising * Rising;
Holding := LIMIT(0.0, (Velocity - Speed) / Acceleration, Duration - Rising);
OcpJReach := Speed * Rising / 3.0 + Holding * (Speed + 0.5 * Acceleration * Holding) + (Duration - Rising - Holding) * Velocity;
END_FUNCTION
FUNCTION OcpJLeavesZone : BOOL (* Internal: whether the move of an axis from a point ends outside its zone *)
VAR_INPUT
	Number : DINT; (* Of the point, which is not the last *)
	Index : DINT; (* Of the axis *)
END_VAR
VAR_IN_OUT
	List : OcpJListType; (* Not changed *)
	Ranges : OcpJRangesType; (* Not changed *)
END_VAR
OcpJLeavesZone := ABS(OcpJShorterWay(List.Point[Number].Position[Index], List.Point[Number + 1].Position[Index], Ranges.Period[Index]))
	> List.Point[Number].Zone[Index];
END_FUNCTION
FUNCTION_BLOCK OcpJCorner (* Internal: the rule for zones. Tells whether the leg after a point may start while the leg to it still runs. *)
VAR_INPUT
	Number : DINT; (* Of the point, which is not the last *)
END_VAR
VAR_OUTPUT
	IsNear : BOOL; (* The rule holds, if the running moves end as they are planned now *)
	IsSure : BOOL; (* None of them is being replanned, or the rule does not rely on their ends *)
END_VAR
VAR_IN_OUT
	List : OcpJListType; (* Not changed *)
	Ranges : OcpJRangesType; (* Not changed *)
	Lanes : OcpJLanesType; (* Not changed *)
END_VAR
VAR
	Index : DINT; (* Of an axis *)
	Remaining : LREAL; (* Of the running leg [s] *)
	Distance : LREAL; (* The farthest that the axis can be from the point during the overlap *)
	MayOvershoot : BOOL; (* An axis of the running leg stays within its zone only if its move ends as planned *)
	Seals : BOOL; (* An axis would start now that leaves its zone *)
END_VAR
(* Each axis of the running leg is within its zone, and stays there. *)
IsNear := FALSE;
IsSure := TRUE;
MayOvershoot := FALSE;
Remaining := 0.0;
FOR Index := 1 TO OCPJ_AXES DO
	IF Lanes.IsDue[Index] THEN
		RETURN;
	ELSIF Lanes.Busy[Index] THEN
		IF Lanes.MayOvershoot[Index] THEN
			MayOvershoot := TRUE;
			Distance := OcpJReach(Lanes.RemainingTime[Index], Ranges.Velocity[Index], Ranges.Acceleration[Index], Ranges.Jerk[Index]);
		ELSE
			Distance := ABS(OcpJShorterWay(Lanes.Position[Index], Lanes.Target[Index], Ranges.Period[Index]));
		END_IF;
		IF Distance > List.Point[Number].Zone[Index] OR Lanes.EndPosition[Index] <> Lanes.Target[Index] OR NOT Lanes.Moving[Index] THEN
			RETURN;
		END_IF;
		IsSure := IsSure AND NOT Lanes.Replanning[Index];
		Remaining := MAX(Remaining, Lanes.RemainingTime[Index]);
	END_IF;
END_FOR;

(* That leg ends before an axis of the next can leave its zone. An axis that moves in both ends the first before it starts the second. *)
Seals := FALSE;
FOR Index := 1 TO OCPJ_AXES DO
	IF OcpJLeavesZone(Number, Index, List, Ranges) THEN
		IF OcpJReach(Remaining - Lanes.RemainingTime[Index], Ranges.Velocity[Index], Ranges.Acceleration[Index], Ranges.Jerk[Index])
			> List.Point[Number].Zone[Index] THEN
			RETURN;
		END_IF;
		Seals := Seals OR NOT (Lanes.Busy[Index] OR Lanes.Execute[Index]);
	END_IF;
END_FOR;
IsNear := Seals OR NOT MayOvershoot;
IsSure := IsSure OR NOT Seals;
END_FUNCTION_BLOCK
FUNCTION_BLOCK OcpJSequencer (* Internal: says when each axis starts its next move. At most two legs run at a time. *)
VAR_INPUT
	Restart : BOOL; (* Queue.Running is new, and the zones of the list before it no longer count *)
	Stop : BOOL; (* All axes brake at once *)
	Share : LREAL; (* Override, checked; 0 is a pause *)
	Passed : DINT; (* The legs up to this one have ended *)
END_VAR
VAR_OUTPUT
	Newest : DINT; (* The last leg that may run *)
	MinimumDuration : LREAL; (* For the moves that start in this cycle [s] *)
END_VAR
VAR_IN_OUT
	Queue : OcpJQueueType; (* Not changed *)
	Ranges : OcpJRangesType; (* Not changed *)
	Lanes : OcpJLanesType; (* Gets the inputs of the move blocks *)
END_VAR
VAR
	Corner : OcpJCorner; (* Finds when two legs may overlap *)
	Sealed : DINT; (* The legs up to this one end as planned, whatever Halt and Override do, because an axis is on its way out of its zone *)
	IsClosing : BOOL; (* The newest leg is about to be sealed, so it takes no new Override *)
	Opens : BOOL; (* A leg starts in this cycle *)
	Index : DINT; (* Of an axis *)
	Older : DINT; (* The leg before the newest *)
	Remaining : LREAL; (* Of that leg [s] *)
	IsSure : BOOL; (* It ends when that time says *)
	Goal : LREAL; (* Its position at the end of the newest leg *)
END_VAR
IsClosing := FALSE;
Opens := FALSE;
IF Restart THEN
	Sealed := 0;
	Newest := 0;
	Opens := Queue.IsRunning;
ELSIF NOT Queue.IsRunning THEN
	Sealed := SEL(Stop, Sealed, 0);
	Newest := MAX(Sealed, Passed);
ELSIF Newest < Queue.Running.Count AND Passed >= Newest - 1 AND Share > 0.0 THEN
	Corner(Number := Newest, List := Queue.Running, Ranges := Ranges, Lanes := Lanes);
	IsClosing := Corner.IsNear;
	Opens := Corner.IsNear AND Corner.IsSure;
END_IF;
IF Opens THEN
	Newest := Newest + 1;
END_IF;

Older := Newest - 1;
Remaining := 0.0;
IsSure := TRUE;
IF Passed < Older THEN
	FOR Index := 1 TO OCPJ_AXES DO
		IF Lanes.Leg[Index] = Older AND Lanes.Busy[Index] THEN
			Remaining := MAX(Remaining, Lanes.RemainingTime[Index]);
			IsSure := IsSure AND NOT Lanes.Replanning[Index] AND Lanes.Moving[Index] AND Lanes.EndPosition[Index] = Lanes.Target[Index];
		END_IF;
	END_FOR;
END_IF;
MinimumDuration := 0.0;
IF Newest = Queue.Running.Count THEN
	MinimumDuration := LIMIT(0.0, (Queue.Running.DueCycles - 1.0) * OCPJ_CYCLE_TIME, OCPJ_LONGEST_DURATION);
END_IF;
FOR Index := 1 TO OCPJ_AXES DO
	IF NOT Queue.IsRunning THEN
		Lanes.IsDue[Index] := FALSE;
	ELSIF Restart THEN
		Lanes.Leg[Index] := 1;
		Lanes.IsDue[Index] := Lanes.Moving[Index] OR Lanes.Busy[Index] OR Queue.Running.Point[1].Position[Index] <> Lanes.Position[Index];
	ELSIF Opens THEN
		Lanes.IsDue[Index] := Queue.Running.Point[Newest].Position[Index] <> Queue.Running.Point[Older].Position[Index];
	END_IF;

	(* Execute is a pulse, so the move block needs a cycle between two commands. *)
	Lanes.Execute[Index] := Lanes.IsDue[Index] AND NOT Lanes.Execute[Index] AND (Lanes.Leg[Index] = Newest OR NOT Lanes.Busy[Index]);
	IF Lanes.Execute[Index] AND Passed < Older THEN
		IF OcpJLeavesZone(Older, Index, Queue.Running, Ranges) THEN
			IF NOT Opens THEN
				(* It moves in both legs, and the older one may have changed since the newer one started. *)
				Lanes.Execute[Index] := IsSure AND OcpJReach(Remaining, Ranges.Velocity[Index], Ranges.Acceleration[Index], Ranges.Jerk[Index])
					<= Queue.Running.Point[Older].Zone[Index];
			END_IF;
			Sealed := SEL(Lanes.Execute[Index], Sealed, Older);
		END_IF;
	END_IF;
	IF Lanes.Execute[Index] THEN
		Goal := Queue.Running.Point[Newest].Position[Index];
		Lanes.MayOvershoot[Index] := Lanes.Moving[Index] AND (Lanes.MayOvershoot[Index] OR Goal <> Lanes.Target[Index] OR NOT Lanes.Busy[Index]);
		Lanes.Target[Index] := Goal;
		Lanes.Leg[Index] := Newest;
		Lanes.IsDue[Index] := FALSE;
		Lanes.Share[Index] := Share;
	END_IF;
END_FOR;

FOR Index := 1 TO OCPJ_AXES DO
	IF Lanes.Leg[Index] > Sealed AND NOT IsClosing THEN
		Lanes.Share[Index] := Share;
	END_IF;
	Lanes.Halt[Index] := Lanes.Leg[Index] > Newest;
END_FOR;
END_FUNCTION_BLOCK
