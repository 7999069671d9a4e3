{#- What every block that gives setpoints does with Enable, Execute and its results. It is no block of its own, because a call would make each cycle dearer. -#}

{%- macro result_type() -%}
OcpJResultType : STRUCT (* Internal: how the newest command stands *)
		Busy : BOOL; (* It is being planned, waits, runs or is paused *)
		Done : BOOL; (* It has arrived *)
		CommandAborted : BOOL; (* It was ended on its way *)
		ErrorID : DINT; (* Why it was refused *)
	END_STRUCT;
{%- endmacro -%}

{%- macro variables() -%}
EnableWasHigh : BOOL; (* In the last cycle *)
	ExecuteWasHigh : BOOL; (* In the last cycle *)
	HasEdge : BOOL; (* Execute has risen in this cycle *)
	IsEnabling : BOOL; (* Enable has risen in this cycle *)
	Fingerprint : DINT; (* As Enable rose. After an online change it is not the library's. *)
	Result : OcpJResultType; (* Of the newest command *)
	NoResult : OcpJResultType; (* All clear *)
{%- endmacro -%}

{#- The caller sets Valid and the setpoints. It clears IsEnabling once it has used it. -#}
{%- macro begin(fingerprint) -%}
(* Track the edge in every state, so that a pulse is never missed or taken late. *)
HasEdge := Execute AND NOT ExecuteWasHigh;
ExecuteWasHigh := Execute;

IF NOT Enable OR NOT EnableWasHigh THEN
	EnableWasHigh := Enable;
	IsEnabling := TRUE;
	Fingerprint := {{ fingerprint }};
	HasEdge := FALSE;
	Queue.IsRunning := FALSE;
	Queue.IsWaiting := FALSE;
	Result := NoResult;
	RemainingTime := 0.0;
	Moving := FALSE;
	Busy := FALSE;
	Done := FALSE;
	CommandAborted := FALSE;
{{ caller() }}
	ErrorID := SEL(Enable AND NOT Valid, OCPJ_NO_ERROR, OCPJ_ERROR_START);
	Error := ErrorID <> OCPJ_NO_ERROR;
END_IF;

(* After a bad StartPosition, only a new rise of Enable helps: a later one would be a jump. *)
IF NOT Valid THEN
	RETURN;
END_IF;

(* A result shows until Execute falls, and for at least one cycle. *)
IF NOT Execute THEN
	Result.Done := FALSE;
	Result.CommandAborted := FALSE;
	Result.ErrorID := OCPJ_NO_ERROR;
END_IF;
{%- endmacro -%}

{%- macro check_settings() -%}
CycleTimeFits := OcpJIsWithin(CycleTime, 0.0, OCPJ_CYCLE_TIME + OCPJ_CYCLE_TOLERANCE);
IF CycleTimeFits THEN
	CycleTimeFits := CycleTime = 0.0 OR CycleTime >= OCPJ_CYCLE_TIME - OCPJ_CYCLE_TOLERANCE;
END_IF;
OverrideFits := OcpJIsWithin(Override, 0.0, OCPJ_INPUT_SLACK);
IF OverrideFits THEN
	Share := SEL(Override < OCPJ_LOWEST_OVERRIDE, MIN(Override, 1.0), 0.0);
ELSE
	Share := 0.0;
END_IF;
{%- endmacro -%}

{%- macro take_command() -%}
Result.Busy := TRUE;
	Result.Done := FALSE;
	Result.CommandAborted := FALSE;
	Result.ErrorID := OCPJ_NO_ERROR;
	Queue.IsWaiting := TRUE;
{%- endmacro -%}

{%- macro show_result() -%}
Busy := Result.Busy;
Done := Result.Done;
CommandAborted := Result.CommandAborted;
ErrorID := Result.ErrorID;
Error := ErrorID <> OCPJ_NO_ERROR;
{%- endmacro -%}
