{%- import "blocks/handshake.st" as handshake -%}
FUNCTION_BLOCK OcpJRoute (* Setpoints that move all axes through a list of points and leave the frame at rest. Call it once in every cycle. *)
VAR_INPUT
	Enable : BOOL; (* As it rises, SetPosition takes StartPosition. FALSE freezes SetPosition at once, with no ramp, and clears all else. *)
	StartPosition : ARRAY[1..OCPJ_AXES] OF LREAL; (* Where the axes stand [{{ units }}] *)
	CycleTime : LREAL; (* The task's real cycle, or 0 to skip the check against OCPJ_CYCLE_TIME [s] *)
	Execute : BOOL; (* A rising edge gives a list. During a move, the newest one waits, unless it interrupts. *)
	Point : ARRAY[1..OCPJ_MOST_POINTS] OF OcpJPointType; (* Read with the edge of Execute. The axes stop at the last one. *)
	PointCount : DINT; (* How many of them count, from 1 to OCPJ_MOST_POINTS *)
	Stop : BOOL; (* Brakes each axis to rest, ringing or not and whatever the zones are, and aborts every command. No safety function. *)
	Halt : BOOL; (* As Stop, but the frame ends at rest and the zones hold. A leg ends as planned if an axis of the next is on its way out of its zone. *)
	Override : LREAL := 1.0; (* From 0 to 1: the share of each axis's velocity to use. It acts where Halt would. 0 is a pause. *)
	MinimumDuration : LREAL; (* Read with the edge of Execute: the last leg is made so gentle that the list is not done sooner after that edge [s] *)
	Interrupt : BOOL; (* Read with the edge of Execute: all axes head for the new first point at once, whatever the zones of the old list are *)
	Frequency : ARRAY[1..OCPJ_AXES] OF LREAL; (* Read with the edge of Execute: 0 for the generated one, else half to twice it [Hz] *)
END_VAR
VAR_OUTPUT
	SetPosition : ARRAY[1..OCPJ_AXES] OF LREAL; (* Equals the last point exactly after a list [{{ units }}] *)
	SetVelocity : ARRAY[1..OCPJ_AXES] OF LREAL; (* [each axis's unit/s] *)
	SetAcceleration : ARRAY[1..OCPJ_AXES] OF LREAL; (* [each axis's unit/s^2] *)
	Valid : BOOL; (* The setpoints may be sent to the axes *)
	Moving : BOOL; (* The setpoints have not come to rest *)
	Busy : BOOL; (* The newest command is being planned, waits, runs or is paused *)
	Done : BOOL; (* The newest command has arrived *)
	CommandAborted : BOOL; (* Stop or Halt has ended the newest command. The axes may still move. *)
	Error : BOOL; (* The newest command was refused, or no command can be taken *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or one of the OCPJ_ERROR constants *)
	RemainingTime : LREAL; (* Until the moves that run now have ended, in whole cycles; 0 at rest [s] *)
	ErrorAxis : DINT; (* The axis whose value is the cause of ErrorID, or 0 *)
	ErrorPoint : DINT; (* The point with that value, or 0 *)
	PointsPassed : DINT; (* Of the running or the last list: the points to which all axes have ended their moves *)
END_VAR
VAR
	{{ handshake::variables() }}
	IsOutdated : BOOL; (* An online change has replaced a library, or the libraries were not generated together *)
	CycleTimeFits : BOOL; (* Moves would run at the right speed *)
	OverrideFits : BOOL; (* It is in range *)
	Share : LREAL; (* Override, checked; 0 is a pause *)
	Starts : BOOL; (* The waiting list starts in this cycle *)
	Passed : DINT; (* The legs of Queue.Running up to this one have ended *)
	Reached : DINT; (* The same, as the move blocks tell it after this cycle *)
	Refusal : DINT; (* The ErrorID that ErrorAxis and ErrorPoint belong to *)
	Index : DINT; (* Of an axis or a point *)
	Queue : OcpJQueueType; (* What runs and what waits *)
	Ranges : OcpJRangesType; (* What each axis allows *)
	Lanes : OcpJLanesType; (* What each axis is told, and what it answers *)
	Check : OcpJListCheck; (* Checks Queue.Waiting *)
	Sequencer : OcpJSequencer; (* Fills in what each axis is told *)
{%- for axis in axes %}
	Mover{{ loop.index }} : OcpJ{{ loop.index }}Move; (* Plans the moves of axis {{ loop.index }} *)
{%- endfor %}
END_VAR
{% call handshake::begin("OCPJ_FINGERPRINT") %}
{%- for axis in axes %}
{%- let number = loop.index %}
	Ranges.Lowest[{{ number }}] := OCPJ{{ number }}_LOWEST_POSITION;
	Ranges.Highest[{{ number }}] := OCPJ{{ number }}_HIGHEST_POSITION;
	Ranges.Farthest[{{ number }}] := OCPJ{{ number }}_MAX_POSITION;
	Ranges.Period[{{ number }}] := {% if axis.is_endless %}OCPJ{{ number }}_PERIOD{% else %}0.0{% endif %};
	Ranges.Stroke[{{ number }}] := OCPJ{{ number }}_STROKE;
	Ranges.Velocity[{{ number }}] := OCPJ{{ number }}_MAX_VELOCITY;
	Ranges.Acceleration[{{ number }}] := OCPJ{{ number }}_MAX_ACCELERATION;
	Ranges.Jerk[{{ number }}] := OCPJ{{ number }}_MAX_JERK;
	Ranges.Frequency[{{ number }}] := OCPJ{{ number }}_FREQUENCY;
	Mover{{ number }}(Enable := FALSE, Execute := FALSE);
{% endfor %}
	Passed := 0;
	PointsPassed := 0;
	ErrorPoint := 0;
	ErrorAxis := 0;
	FOR Index := 1 TO OCPJ_AXES DO
		SetVelocity[Index] := 0.0;
		SetAcceleration[Index] := 0.0;
		Lanes.ErrorID[Index] := OCPJ_NO_ERROR;
		IF Enable AND ErrorAxis = 0 THEN
			ErrorAxis := SEL(OcpJIsPosition(StartPosition[Index], Ranges.Farthest[Index], Ranges.Period[Index]), Index, 0);
		END_IF;
	END_FOR;
	Valid := Enable AND ErrorAxis = 0;
{%- endcall %}

{{ handshake::check_settings() }}
IsOutdated := Fingerprint <> OCPJ_FINGERPRINT
{%- for axis in axes %}
	OR OCPJ{{ loop.index }}_FINGERPRINT <> OCPJ_AXIS{{ loop.index }}_FINGERPRINT OR Lanes.ErrorID[{{ loop.index }}] = OCPJ_ERROR_ONLINE_CHANGE
{%- endfor %};

Queue.Running.DueCycles := MAX(0.0, Queue.Running.DueCycles - 1.0);
Queue.Waiting.DueCycles := MAX(0.0, Queue.Waiting.DueCycles - 1.0);
IF HasEdge THEN
	{{ handshake::take_command() }}
	Refusal := OCPJ_NO_ERROR;
	Queue.Waiting.Count := PointCount;
	Queue.Waiting.Interrupts := Interrupt;
	FOR Index := 1 TO OCPJ_MOST_POINTS DO
		Queue.Waiting.Point[Index] := Point[Index];
	END_FOR;
	FOR Index := 1 TO OCPJ_AXES DO
		Queue.Waiting.Frequency[Index] := Frequency[Index];
	END_FOR;
	IF OcpJIsWithin(MinimumDuration, 0.0, OCPJ_LONGEST_DURATION) THEN
		(* The cycle of the edge counts too. *)
		Queue.Waiting.DueCycles := SEL(MinimumDuration > 0.0, 0.0, OcpJCycles(MinimumDuration) + 1.0);
	ELSE
		Result.ErrorID := OCPJ_ERROR_DURATION;
	END_IF;
END_IF;

IF Stop OR Halt THEN
	IF Result.Busy THEN
		Result := NoResult;
		Result.CommandAborted := TRUE;
	END_IF;
	Queue.IsRunning := FALSE;
	Queue.IsWaiting := FALSE;
END_IF;

IF IsOutdated OR NOT OverrideFits THEN
	(* The axes come to rest, and do not go on by themselves when the cause is mended. *)
	Result := NoResult;
	Result.ErrorID := SEL(IsOutdated, OCPJ_ERROR_OVERRIDE, OCPJ_ERROR_ONLINE_CHANGE);
	Queue.IsRunning := FALSE;
ELSIF NOT CycleTimeFits THEN
	(* A wrong cycle time lets a running list end, starts none, and shows when nothing else does. *)
	IF NOT Result.Done AND NOT Result.CommandAborted AND (Queue.IsWaiting OR NOT Result.Busy) THEN
		Result.ErrorID := OCPJ_ERROR_CYCLE_TIME;
	END_IF;
END_IF;

Starts := FALSE;
IF Queue.IsWaiting AND Result.ErrorID = OCPJ_NO_ERROR THEN
	Check(Restart := HasEdge, List := Queue.Waiting, Ranges := Ranges);
	Refusal := Check.ErrorID;
	ErrorPoint := Check.ErrorPoint;
	ErrorAxis := Check.ErrorAxis;
	Starts := Check.HasPassed AND (Queue.Waiting.Interrupts OR (NOT Queue.IsRunning AND NOT Moving AND Share > 0.0));

	(* Only now is it known where the first leg starts. *)
	FOR Index := 1 TO OCPJ_AXES DO
		IF Starts THEN
			Starts := OcpJFitsStroke(Lanes.Position[Index], Queue.Waiting.Point[1].Position[Index], Ranges.Stroke[Index], Ranges.Period[Index]);
			IF NOT Starts THEN
				Refusal := OCPJ_ERROR_STROKE;
				ErrorPoint := 1;
				ErrorAxis := Index;
			END_IF;
		END_IF;
	END_FOR;
	Result.ErrorID := Refusal;
END_IF;
IF Result.ErrorID <> OCPJ_NO_ERROR THEN
	Result.Busy := FALSE;
	Queue.IsWaiting := FALSE;
ELSIF Starts THEN
	Queue.Running := Queue.Waiting;
	Queue.IsRunning := TRUE;
	Queue.IsWaiting := FALSE;
	Passed := 0;
END_IF;

Sequencer(Restart := Starts OR IsEnabling, Stop := Stop OR IsOutdated, Share := Share, Passed := Passed, Queue := Queue, Ranges := Ranges, Lanes := Lanes);
IsEnabling := FALSE;
{%- for axis in axes %}
{%- let number = loop.index %}

Mover{{ number }}(Enable := TRUE, StartPosition := StartPosition[{{ number }}], Execute := Lanes.Execute[{{ number }}], Target := Lanes.Target[{{ number }}],
	Frequency := Queue.Running.Frequency[{{ number }}], Stop := Sequencer.Stop, Interrupt := TRUE, Halt := Lanes.Halt[{{ number }}],
	Override := Lanes.Share[{{ number }}], MinimumDuration := Sequencer.MinimumDuration);
SetPosition[{{ number }}] := Mover{{ number }}.SetPosition;
SetVelocity[{{ number }}] := Mover{{ number }}.SetVelocity;
SetAcceleration[{{ number }}] := Mover{{ number }}.SetAcceleration;
{%- for output in ["Moving", "Busy", "Replanning", "RemainingTime", "EndPosition", "ErrorID"] %}
Lanes.{{ output }}[{{ number }}] := Mover{{ number }}.{{ output }};
{%- endfor %}
{%- endfor %}

Moving := FALSE;
RemainingTime := 0.0;
Reached := Sequencer.Newest;
FOR Index := 1 TO OCPJ_AXES DO
	Lanes.Position[Index] := SetPosition[Index];
	Moving := Moving OR Lanes.Moving[Index];
	RemainingTime := MAX(RemainingTime, Lanes.RemainingTime[Index]);
	IF Lanes.ErrorID[Index] <> OCPJ_NO_ERROR THEN
		(* One axis cannot make its move, so the others halt. *)
		Refusal := Lanes.ErrorID[Index];
		Result := NoResult;
		Result.ErrorID := Refusal;
		ErrorPoint := SEL(Refusal = OCPJ_ERROR_ONLINE_CHANGE, Lanes.Leg[Index], 0);
		ErrorAxis := Index;
		Queue.IsRunning := FALSE;
		Queue.IsWaiting := FALSE;
		Reached := Passed;
	ELSIF Lanes.Busy[Index] THEN
		Reached := MIN(Reached, Lanes.Leg[Index] - 1);
	ELSIF Lanes.IsDue[Index] THEN
		Reached := MIN(Reached, Sequencer.Newest - 1);
	END_IF;
END_FOR;
Passed := Reached;
IF Queue.IsRunning AND Passed = Queue.Running.Count AND Queue.Running.DueCycles <= 1.0 THEN
	Queue.IsRunning := FALSE;
	Result.Done := Result.Busy AND NOT Queue.IsWaiting;
	Result.Busy := Queue.IsWaiting;
END_IF;

(* While a new list is still being checked, the count of the old one must not pass for its own. *)
PointsPassed := SEL(Queue.IsWaiting AND NOT Check.HasPassed AND (Queue.Waiting.Interrupts OR NOT Queue.IsRunning), Passed, 0);
{{ handshake::show_result() }}
IF ErrorID <> Refusal THEN
	ErrorPoint := 0;
	ErrorAxis := 0;
END_IF;
END_FUNCTION_BLOCK
