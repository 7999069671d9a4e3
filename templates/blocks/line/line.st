{%- import "blocks/handshake.st" as handshake -%}
{% include "blocks/line/axes.st" %}
FUNCTION_BLOCK OcpJLine (* Setpoints that move all axes along a straight line and leave the frame at rest. Call it once in every cycle. *)
VAR_INPUT
	Enable : BOOL; (* As it rises, SetPosition takes StartPosition. FALSE freezes SetPosition at once, with no ramp, and clears all else. *)
	StartPosition : ARRAY[1..OCPJ_AXES] OF LREAL; (* Where the axes stand [{{ units }}] *)
	CycleTime : LREAL; (* The task's real cycle, or 0 to skip the check against OCPJ_CYCLE_TIME [s] *)
	Execute : BOOL; (* A rising edge gives a command. During a move, the newest one waits. *)
	Target : ARRAY[1..OCPJ_AXES] OF LREAL; (* Absolute{% if is_endless %}; an endless axis takes the shorter way{% endif %} [{{ units }}] *)
	Stop : BOOL; (* Brakes to rest on the line, ringing or not, and aborts every command. No safety function. *)
	Halt : BOOL; (* As Stop, but the frame ends at rest{% if !replans %}. It acts only in a cruise or a slow move; any other move ends as planned.{% endif %} *)
	Override : LREAL := 1.0; (* From 0 to 1: the share of the velocity to use, {% if replans %}at once{% else %}where Halt would act{% endif %}. 0 is a pause. *)
	MinimumDuration : LREAL; (* Read with the edge of Execute: the move takes at least so long from that edge [s] *)
END_VAR
VAR_OUTPUT
	SetPosition : ARRAY[1..OCPJ_AXES] OF LREAL; (* Equals Target exactly after a move [{{ units }}] *)
	SetVelocity : ARRAY[1..OCPJ_AXES] OF LREAL; (* [each axis's unit/s] *)
	SetAcceleration : ARRAY[1..OCPJ_AXES] OF LREAL; (* [each axis's unit/s^2] *)
	Valid : BOOL; (* The setpoints may be sent to the axes *)
	Moving : BOOL; (* The setpoints have not come to rest *)
	Busy : BOOL; (* The newest command is being planned, waits, runs or is paused *)
	Done : BOOL; (* The newest command has arrived *)
	CommandAborted : BOOL; (* Stop or Halt has ended the newest command. The axes may still move. *)
	Error : BOOL; (* The newest command was refused, or no command can be taken *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or one of the OCPJ_ERROR constants *)
	RemainingTime : LREAL; (* Until the running plan ends, in whole cycles; 0 at rest [s] *)
	ErrorAxis : DINT; (* The first axis whose StartPosition or Target is the cause of ErrorID, or 0 *)
END_VAR
VAR
	{{ handshake::variables() }}
	IsOutdated : BOOL; (* Fingerprint is not the library's *)
	Index : DINT; (* Of an axis *)
	MayStart : BOOL; (* A command waits, and the axes stand *)
	Refusal : DINT; (* The ErrorID that the targets of the newest command have caused *)
	Position : LREAL; (* Of the axis at hand, at the start or the end of a move or on its way *)
	Way : LREAL; (* How far that axis moves *)
	Waiting : ARRAY[1..OCPJ_AXES] OF LREAL; (* The target of the waiting command *)
	Running : ARRAY[1..OCPJ_AXES] OF LREAL; (* The target of the running move *)
	Origin : ARRAY[1..OCPJ_AXES] OF LREAL; (* Where that move has started *)
	Gain : ARRAY[1..OCPJ_AXES] OF LREAL; (* How far each axis moves for each unit of its path *)
	Lowest : ARRAY[1..OCPJ_AXES] OF LREAL; (* The lower end of each axis's way *)
	Highest : ARRAY[1..OCPJ_AXES] OF LREAL; (* The upper end *)
	PathLength : LREAL; (* Of the running move [{{ unit }}] *)
	Queue : OcpJQueueType; (* Whether a command runs, and whether one waits *)
	Commands : OcpJCommands; (* Reads all inputs but the positions *)
	Path : OcpJMove; (* Runs from -PathLength to 0, which is the end of its travel *)
END_VAR
{% call handshake::begin("OCPJ_TABLE_FINGERPRINT[0]") %}
	ErrorAxis := 0;
	FOR Index := 1 TO OCPJ_AXES DO
		SetVelocity[Index] := 0.0;
		SetAcceleration[Index] := 0.0;
		IF Enable AND ErrorAxis = 0 THEN
			ErrorAxis := SEL(OcpJIsPosition(StartPosition[Index], OCPJ_LINE_FARTHEST[Index], OCPJ_LINE_PERIOD[Index]), Index, 0);
		END_IF;
	END_FOR;
	Valid := Enable AND ErrorAxis = 0;
	IF Valid THEN
		FOR Index := 1 TO OCPJ_AXES DO
			SetPosition[Index] := OcpJInPeriod(StartPosition[Index], OCPJ_LINE_PERIOD[Index]);
		END_FOR;
	END_IF;
{%- endcall %}

IsOutdated := Fingerprint <> OCPJ_FINGERPRINT;
IF HasEdge OR IsEnabling OR IsOutdated OR Queue.IsWaiting OR Commands.IsWatching OR Stop <> Commands.Stop OR Halt <> Commands.Halt
	OR Override <> Commands.Override OR CycleTime <> Commands.CycleTime THEN
	Commands(Restart := IsEnabling, HasEdge := HasEdge, Moving := Moving, IsOutdated := IsOutdated, CycleTime := CycleTime,
		Stop := Stop, Halt := Halt, Override := Override, MinimumDuration := MinimumDuration, Queue := Queue, Result := Result);
	IsEnabling := FALSE;
END_IF;

(* Where a halt ends can change until the axes stand. So a command that waits for one is checked again then. *)
MayStart := Queue.IsWaiting AND NOT Queue.IsRunning AND NOT Moving;
IF HasEdge OR MayStart THEN
	ErrorAxis := 0;
	Index := 1;
	WHILE Queue.IsWaiting AND Index <= OCPJ_AXES DO
		IF HasEdge THEN
			Waiting[Index] := Target[Index];
		END_IF;
		Refusal := OCPJ_NO_ERROR;
		IF NOT OcpJIsPosition(Waiting[Index], OCPJ_LINE_FARTHEST[Index], OCPJ_LINE_PERIOD[Index]) THEN
			Refusal := OCPJ_ERROR_TARGET;
		ELSIF Waiting[Index] < OCPJ_LINE_LOWEST[Index] OR Waiting[Index] > OCPJ_LINE_HIGHEST[Index] THEN
			Refusal := OCPJ_ERROR_TRAVEL;
		ELSIF Queue.IsRunning OR NOT Moving THEN
			Waiting[Index] := OcpJInPeriod(Waiting[Index], OCPJ_LINE_PERIOD[Index]);
			Way := OcpJShorterWay(SEL(Queue.IsRunning, SetPosition[Index], Running[Index]), Waiting[Index], OCPJ_LINE_PERIOD[Index]);
			Refusal := SEL(ABS(Way) > OCPJ_LINE_STROKE[Index] * OCPJ_INPUT_SLACK, OCPJ_NO_ERROR, OCPJ_ERROR_STROKE);
		END_IF;
		IF Refusal <> OCPJ_NO_ERROR THEN
			Result := NoResult;
			Result.ErrorID := Refusal;
			ErrorAxis := Index;
			Queue.IsWaiting := FALSE;
		END_IF;
		Index := Index + 1;
	END_WHILE;
END_IF;

IF MayStart AND Queue.IsWaiting AND Commands.Share > 0.0 THEN
	(* The path is so long that every axis keeps its own limits. *)
	PathLength := 0.0;
	FOR Index := 1 TO OCPJ_AXES DO
		Origin[Index] := SetPosition[Index];
		Running[Index] := Waiting[Index];
		Way := OcpJShorterWay(Origin[Index], Running[Index], OCPJ_LINE_PERIOD[Index]);
		Gain[Index] := Way;
		PathLength := MAX(PathLength, ABS(Way) / OCPJ_LINE_SCALE[Index]);
		Position := SEL(OCPJ_LINE_PERIOD[Index] > 0.0, Running[Index], Origin[Index] + Way);
		Lowest[Index] := MIN(Origin[Index], Position);
		Highest[Index] := MAX(Origin[Index], Position);
	END_FOR;
	IF PathLength > 0.0 THEN
		FOR Index := 1 TO OCPJ_AXES DO
			Gain[Index] := Gain[Index] / PathLength;
		END_FOR;
	END_IF;

	(* Each path starts afresh, so that no digits are lost over many moves. *)
	Path(Enable := FALSE, Execute := FALSE, Stop := FALSE, Halt := FALSE);
	Path(Enable := TRUE, StartPosition := -PathLength, Target := 0.0,
		MinimumDuration := LIMIT(0.0, (Queue.Waiting.DueCycles - 1.0) * OCPJ_CYCLE_TIME, OCPJ_LONGEST_DURATION));
	Queue.IsRunning := TRUE;
	Queue.IsWaiting := FALSE;
END_IF;

IF Queue.IsRunning OR Moving THEN
	Path(Execute := TRUE, Stop := Stop, Halt := NOT Queue.IsRunning, Override := Commands.Share);
	Moving := Path.Moving;
	RemainingTime := Path.RemainingTime;
	FOR Index := 1 TO OCPJ_AXES DO
		(* The path stays between its ends. LIMIT only catches rounding. *)
		Position := LIMIT(Lowest[Index], Origin[Index] + Gain[Index] * (PathLength + Path.SetPosition), Highest[Index]);
		SetPosition[Index] := SEL(Path.SetPosition = 0.0, {% if is_endless %}OcpJInPeriod(Position, OCPJ_LINE_PERIOD[Index]){% else %}Position{% endif %}, Running[Index]);
		SetVelocity[Index] := Gain[Index] * Path.SetVelocity;
		SetAcceleration[Index] := Gain[Index] * Path.SetAcceleration;
	END_FOR;

	IF Queue.IsRunning AND Path.Error THEN
		Result := NoResult;
		Result.ErrorID := Path.ErrorID;
		Queue.IsRunning := FALSE;
		Queue.IsWaiting := FALSE;
	ELSIF Queue.IsRunning AND Path.Done THEN
		Result.Done := Result.Busy AND NOT Queue.IsWaiting;
		Result.Busy := Queue.IsWaiting;
		Queue.IsRunning := FALSE;
	END_IF;
END_IF;

{{ handshake::show_result() }}
ErrorAxis := SEL(ErrorID = Refusal, 0, ErrorAxis);
END_FUNCTION_BLOCK

