VAR CONSTANT
	OCPJ_LAST_MOVE_CASE : DINT := {{ move_cycles.last_index() }}; (* Highest index of the self-test's moves *)
	OCPJ_CASE_MOVE_START : ARRAY[0..OCPJ_LAST_MOVE_CASE] OF LREAL := {{ move_starts }}; (* Where each starts [{{ unit }}] *)
	OCPJ_CASE_MOVE_INPUT : ARRAY[0..OCPJ_LAST_MOVE_CASE, 0..4] OF REAL := {{ move_inputs }}; (* Distance, velocity, acceleration, frequency and the event's value, as multiples of the generated ones *)
	OCPJ_CASE_MOVE_EVENT : ARRAY[0..OCPJ_LAST_MOVE_CASE, 0..1] OF DINT := {{ move_events }}; (* What happens during each, or 0, and after how many cycles *)
	OCPJ_CASE_MOVE_CYCLES : ARRAY[0..OCPJ_LAST_MOVE_CASE] OF DINT := {{ move_cycles }}; (* The most cycles that each may take *)
	OCPJ_CASE_MOVE_RINGING : ARRAY[0..OCPJ_LAST_MOVE_CASE, 0..OCPJ_LAST_MODE] OF REAL := {{ move_ringing }}; (* The most that each may leave in each mode, or 0 for any [OCPJ_MAX_JERK] *)
END_VAR
FUNCTION_BLOCK OcpJMoveCase (* Internal: runs one move of the self-test, a cycle in each call, and judges its setpoints *)
VAR_INPUT
	Restart : BOOL; (* Index is new *)
	Index : DINT; (* From 0 to OCPJ_LAST_MOVE_CASE *)
END_VAR
VAR_OUTPUT
	IsFinished : BOOL; (* The move has ended, or is overdue *)
	Passed : BOOL; (* In time, within the limits, with the right result, and with no more ringing than allowed *)
	Verdict : OcpJVerdictType; (* Why not *)
END_VAR
VAR
	Mover : OcpJMove; (* The block under test *)
	Watch : OcpJWatch; (* Looks at its setpoints *)
	Cycle : DINT; (* -2 disables the block, -1 enables it, 0 gives the command *)
	SinceEvent : DINT; (* Cycles; negative before it *)
	EventValue : LREAL; (* A share of the stroke, a direction or an override *)
	Distance : LREAL; (* From the start to the newest target [{{ unit }}] *)
	Position : LREAL; (* The setpoint{% if is_endless %}, counted on past the period{% endif %} [{{ unit }}] *)
{%- if is_endless %}
	IsWrapped : BOOL; (* Every SetPosition so far lay within the period *)
{%- endif %}
	MustAbort : BOOL; (* The event ends the command before its target *)
	CyclesAtRest : DINT; (* Since the move has ended *)
	Detuning : LREAL; (* Frequency as a multiple of the generated one *)
	Noise : LREAL; (* What the rounding of positions adds to a difference [{{ unit }}] *)
	CycleCubed : LREAL; (* Turns a jerk into a third difference [s^3] *)
	ModeIndex : DINT; (* Index of a mode *)
	Ringing : LREAL; (* What the move has left in that mode [{{ unit }}/s^3] *)
	Allowed : LREAL; (* The most that passes [{{ unit }}/s^3] *)
END_VAR
Passed := FALSE;
Verdict.HasFailed := FALSE;
IF Index < 0 OR Index > OCPJ_LAST_MOVE_CASE THEN
	IsFinished := TRUE;
	RETURN;
END_IF;
Cycle := SEL(Restart, Cycle + 1, -2);

Detuning := REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 3]);
Mover.Execute := Cycle >= 0;
Distance := OCPJ_STROKE * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 0]);
Mover.Velocity := OCPJ_MAX_VELOCITY * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 1]);
Mover.Acceleration := OCPJ_MAX_ACCELERATION * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 2]);
Mover.Frequency := OCPJ_FREQUENCY * Detuning;
Mover.Stop := FALSE;
Mover.Interrupt := FALSE;
Mover.ContinuousUpdate := Cycle = 0 AND OCPJ_CASE_MOVE_EVENT[Index, 0] = 7;
Mover.Halt := FALSE;
Mover.JogPositive := FALSE;
Mover.JogNegative := FALSE;
Mover.Override := 1.0;
MustAbort := FALSE;

SinceEvent := Cycle - OCPJ_CASE_MOVE_EVENT[Index, 1];
EventValue := REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 4]);
IF SinceEvent >= 0 THEN
	CASE OCPJ_CASE_MOVE_EVENT[Index, 0] OF
		1:
			Mover.Stop := TRUE;
			MustAbort := TRUE;
		2, 3, 7:
			(* A second command, which waits or interrupts. Execute falls for one cycle first. After a shaped start, only a landing arrives in time. *)
			Mover.Execute := SinceEvent > 0;
			Mover.Interrupt := OCPJ_CASE_MOVE_EVENT[Index, 0] > 2;
			Distance := OCPJ_STROKE * EventValue;
		4:
			Mover.Halt := TRUE;
			MustAbort := TRUE;
		5:
			Mover.JogPositive := SinceEvent < OCPJ_CASE_MOVE_EVENT[Index, 1] AND EventValue > 0.0;
			Mover.JogNegative := SinceEvent < OCPJ_CASE_MOVE_EVENT[Index, 1] AND EventValue < 0.0;
			MustAbort := TRUE;
		6:
			Mover.Override := EventValue;
	END_CASE;
END_IF;
{%- if is_endless %}

Mover(Enable := Cycle >= -1, StartPosition := OCPJ_CASE_MOVE_START[Index], CycleTime := OCPJ_CYCLE_TIME,
	Target := OcpJWrap(OCPJ_CASE_MOVE_START[Index] + Distance), Direction := SEL(Cycle <= 0, 0, SEL(Distance < 0.0, 1, -1)));
IsWrapped := Cycle < 0 OR (IsWrapped AND Mover.SetPosition >= 0.0 AND Mover.SetPosition < OCPJ_PERIOD);
Position := SEL(Cycle < 0, Position + OCPJ_CYCLE_TIME * Mover.SetVelocity, Mover.SetPosition);
Position := Mover.SetPosition + OCPJ_PERIOD * DINT_TO_LREAL(LREAL_TO_DINT((Position - Mover.SetPosition) / OCPJ_PERIOD));
{%- else %}

Mover(Enable := Cycle >= -1, StartPosition := OCPJ_CASE_MOVE_START[Index], CycleTime := OCPJ_CYCLE_TIME,
	Target := OCPJ_CASE_MOVE_START[Index] + Distance);
Position := Mover.SetPosition;
{%- endif %}
Watch(Restart := Cycle < 0, Position := Position, Velocity := Mover.SetVelocity,
	Acceleration := Mover.SetAcceleration, Detuning := Detuning);
CyclesAtRest := SEL(Cycle < 0 OR Mover.Busy OR Mover.Moving, CyclesAtRest + 1, 0);

(* The fourth difference needs four more cycles to settle. *)
IsFinished := CyclesAtRest > 4 OR Cycle >= OCPJ_CASE_MOVE_CYCLES[Index] + 4;
IF NOT IsFinished THEN
	RETURN;
END_IF;

Passed := OcpJExpect(DINT_TO_LREAL(Mover.ErrorID), DINT_TO_LREAL(OCPJ_NO_ERROR), 0.0, Verdict);
Passed := OcpJExpectAtMost(DINT_TO_LREAL(Cycle + 1 - CyclesAtRest), DINT_TO_LREAL(OCPJ_CASE_MOVE_CYCLES[Index]), Verdict);
IF MustAbort THEN
	Passed := OcpJExpectTrue(Mover.CommandAborted, Verdict);
ELSE
	Passed := OcpJExpect(Mover.SetPosition, Mover.Target, 0.0, Verdict);
	Passed := OcpJExpectTrue(Mover.Done, Verdict);
END_IF;
{%- if is_endless %}
Passed := OcpJExpectTrue(IsWrapped, Verdict);
{%- endif %}

Noise := OCPJ_ROUNDING * {% if is_endless %}(Watch.Farthest + OCPJ_PERIOD){% else %}Watch.Farthest{% endif %};
CycleCubed := OCPJ_CYCLE_TIME * OCPJ_CYCLE_TIME * OCPJ_CYCLE_TIME;
Passed := OcpJExpectAtMost(MAX(0.0, Watch.LargestFirst - Noise) / OCPJ_CYCLE_TIME, 1.001 * Mover.Velocity, Verdict);
Passed := OcpJExpectAtMost(MAX(0.0, Watch.LargestSecond - Noise) / (OCPJ_CYCLE_TIME * OCPJ_CYCLE_TIME), 1.001 * Mover.Acceleration, Verdict);
Passed := OcpJExpectAtMost(MAX(0.0, Watch.LargestThird - Noise) / CycleCubed, 1.001 * OCPJ_MAX_JERK, Verdict);
Passed := OcpJExpectAtMost(Watch.LargestMismatch, 1.01 * OCPJ_MAX_JERK * CycleCubed / 6.0 + Noise, Verdict);

ModeIndex := 0;
WHILE ModeIndex <= OCPJ_LAST_MODE DO
	Allowed := OCPJ_MAX_JERK * REAL_TO_LREAL(OCPJ_CASE_MOVE_RINGING[Index, ModeIndex]);
	IF Allowed > 0.0 THEN
		Ringing := SQRT(Watch.RingingRe[ModeIndex] * Watch.RingingRe[ModeIndex] + Watch.RingingIm[ModeIndex] * Watch.RingingIm[ModeIndex]) / CycleCubed;
		Passed := OcpJExpectAtMost(Ringing, Allowed, Verdict);
	END_IF;
	ModeIndex := ModeIndex + 1;
END_WHILE;
END_FUNCTION_BLOCK
