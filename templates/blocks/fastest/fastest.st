{% include "blocks/fastest/cut_short.st" %}
VAR CONSTANT
	OCPJ_EXACT_STEPS : DINT := 10; (* So many steps of OcpJFastest nearly always meet the target *)
END_VAR
FUNCTION_BLOCK OcpJFastest (* Internal: plans the fastest way from any state to a goal, with no regard for the frame, over several calls if need be *)
VAR_INPUT
	Restart : BOOL; (* The other inputs are new *)
	Origin : LREAL; (* From where the plan's positions count [{{ unit }}] *)
	Start : OcpJPieceType; (* The state and the time to start from *)
	Goal : OcpJGoalType; (* With limits above 0 *)
	MostSteps : DINT; (* Of the search for the moment to brake *)
END_VAR
VAR_OUTPUT
	IsReady : BOOL; (* Plan is complete *)
	Fits : BOOL; (* With IsReady: it ends on the target *)
END_VAR
VAR_IN_OUT
	Plan : OcpJPlanType; (* Keeps its first Count pieces, and gets up to seven more in the last call *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Target : LREAL; (* Counted from Origin [{{ unit }}] *)
	Stopping : LREAL; (* The distance of braking at once [{{ unit }}] *)
	Shortfall : LREAL; (* By how much that would fall short of the target [{{ unit }}] *)
	Rounding : LREAL; (* What the digits leave of a shortfall [{{ unit }}] *)
	Tolerance : LREAL; (* A shortfall that is not worth a move [{{ unit }}] *)
	HasPush : BOOL; (* The axis does more than to brake *)
	FullSpeed : LREAL; (* Towards the target [{{ unit }}/s] *)
	Cruise : LREAL; (* The time at that speed; below 0 if it is not reached [s] *)
	Push : OcpJRampsType; (* From Start to full speed *)
	Brake : OcpJRampsType; (* To rest *)
	CutShort : OcpJCutShort; (* Ends Push in time *)
	Ending : OcpJPieceType; (* The plan's end state *)
END_VAR
IF Restart THEN
	Stopping := OcpJRamps(Start.Velocity, Start.Acceleration, 0.0, Goal.Acceleration, Brake);
	Target := SEL(Goal.IsHalt, Goal.Target - Origin, Start.Position + Stopping);
	Shortfall := Target - Start.Position - Stopping;
	Rounding := OCPJ_ROUNDING * (ABS(Target) + ABS(Start.Position) + ABS(Stopping));
	Tolerance := 0.1 * OCPJ_POSITION_ROUNDING + Rounding;

	(* From rest, any distance that the planner would move gets a plan. *)
	HasPush := ABS(Shortfall) > SEL(Stopping = 0.0, Tolerance, OCPJ_NEGLIGIBLE_DISTANCE);
	Cruise := 0.0;
	IF HasPush THEN
		FullSpeed := SEL(Shortfall < 0.0, Goal.Velocity, -Goal.Velocity);
		Cruise := (Target - Start.Position - OcpJRamps(Start.Velocity, Start.Acceleration, FullSpeed, Goal.Acceleration, Push)
			- OcpJRamps(FullSpeed, 0.0, 0.0, Goal.Acceleration, Brake)) / FullSpeed;
	END_IF;
END_IF;
IF Cruise < 0.0 THEN
	(* Aim at the last digit, so that even a tiny move is exact. *)
	CutShort(Restart := Restart, Start := Start, Target := Target, FirstShortfall := Shortfall, AccelerationLimit := Goal.Acceleration,
		Tolerance := Rounding, MostSteps := MostSteps, Push := Push, Brake := Brake, Budget := Budget);
END_IF;
IsReady := (Cruise >= 0.0 OR CutShort.IsReady) AND Budget >= 2 * OCPJ_WORK_RAMPS;
IF NOT IsReady THEN
	RETURN;
END_IF;

Budget := Budget - 2 * OCPJ_WORK_RAMPS;
Plan.StartPosition := Origin;
Plan.Scale := 1.0;
Plan.Cruise := 0;
Plan.Duration := Start.StartTime;
Plan.Piece[Plan.Count] := Start;
Plan.Piece[Plan.Count].Jerk := 0.0;
IF HasPush THEN
	Fits := OcpJAppendRamps(Push, Plan);
	IF Cruise >= 0.0 THEN
		(* What rounding leaves of the acceleration would grow over a long cruise. *)
		Plan.Piece[Plan.Count].Velocity := FullSpeed;
		Plan.Piece[Plan.Count].Acceleration := 0.0;
		Fits := OcpJAppend(Cruise, 0.0, Plan);
	END_IF;
END_IF;
Fits := OcpJAppendRamps(Brake, Plan);

Ending := Plan.Piece[Plan.Count];
Fits := Fits AND ABS(Ending.Position - Target) <= 3.0 * Tolerance;
Ending.Position := Target;
Ending.Velocity := 0.0;
Ending.Acceleration := 0.0;
Plan.Piece[Plan.Count] := Ending;
Plan.EndPosition := SEL(Goal.IsHalt, Goal.Target, Origin + Target);
END_FUNCTION_BLOCK
