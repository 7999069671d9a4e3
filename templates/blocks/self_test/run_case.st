TYPE
	OcpJCaseType : STRUCT (* Internal: a command of the self-test, and the right answer *)
		StartPosition : LREAL; (* This and the next four are as given to OcpJMove *)
		Target : LREAL; (* [{{ unit }}] *)
		Velocity : LREAL; (* [{{ unit }}/s] *)
		Acceleration : LREAL; (* [{{ unit }}/s^2] *)
		Frequency : LREAL; (* [Hz] *)
		OtherInput : DINT; (* One more input that it sets, or 0: a label of the first CASE in OcpJRunCase *)
		OtherValue : LREAL; (* Of that input *)
		ErrorID : DINT; (* That must follow *)
		MostCycles : DINT; (* That it may take *)
		PlannedTime : LREAL; (* How long the move must be planned to last, or 0 for any time [s] *)
		RunsToEnd : BOOL; (* If not, only the answer to the command is judged, and the members below do not count *)
		Event : DINT; (* What happens during the move, or 0: a label of the second CASE *)
		EventCycle : DINT; (* After how many cycles *)
		EventValue : LREAL; (* A target, a direction or an override *)
		Ringing : ARRAY[0..OCPJ_LAST_MODE] OF LREAL; (* The most that it may leave in each mode, or 0 for any [{{ unit }}/s^3] *)
	END_STRUCT;
END_TYPE
FUNCTION_BLOCK OcpJRunCase (* Internal: gives a move block one command of the self-test, runs a cycle in each call, and judges it in a last call *)
VAR_INPUT
	Restart : BOOL; (* Given is new *)
	Given : OcpJCaseType; (* What to do *)
END_VAR
VAR_OUTPUT
	IsFinished : BOOL; (* The case is judged *)
	Passed : BOOL; (* With the right result; for a whole move also in time, within the limits, and with no more ringing than allowed *)
	Verdict : OcpJVerdictType; (* Why not *)
END_VAR
VAR
	Mover : OcpJMove; (* The block under test *)
	Watch : OcpJWatch; (* Looks at its setpoints *)
	Cycle : DINT; (* -2 disables the block, -1 enables it, 0 gives the command *)
	SinceEvent : DINT; (* Cycles; negative before it *)
	Before : LREAL; (* SetPosition before the command [{{ unit }}] *)
	Position : LREAL; (* The setpoint{% if is_endless %}, counted on past the period{% endif %} [{{ unit }}] *)
{%- if is_endless %}
	IsWrapped : BOOL; (* Every SetPosition so far lay within the period *)
{%- endif %}
	MustAbort : BOOL; (* The event ends the command before its target *)
	CyclesAtRest : DINT; (* Since the move has ended *)
	IsOver : BOOL; (* All that is to be judged has happened, or is overdue *)
	Noise : LREAL; (* What the rounding of positions adds to a difference [{{ unit }}] *)
	CycleCubed : LREAL; (* Turns a jerk into a third difference [s^3] *)
	ModeIndex : DINT; (* Index of a mode *)
	Ringing : LREAL; (* What the move has left in that mode [{{ unit }}/s^3] *)
END_VAR
IF Restart THEN
	Cycle := -2;
	MustAbort := FALSE;
	IsOver := FALSE;
	IsFinished := FALSE;
	Verdict.HasFailed := FALSE;
	Mover(Enable := FALSE, StartPosition := Given.StartPosition, CycleTime := OCPJ_CYCLE_TIME, Execute := FALSE, Target := Given.Target,
		Velocity := Given.Velocity, Acceleration := Given.Acceleration, Frequency := Given.Frequency, Stop := FALSE, Interrupt := FALSE,
		Halt := FALSE, JogPositive := FALSE, JogNegative := FALSE, Override := 1.0, MinimumDuration := 0.0, Direction := 0, Relative := FALSE);
	CASE Given.OtherInput OF
		1: Mover.CycleTime := Given.OtherValue;
		2: Mover.Velocity := Given.OtherValue;
		3: Mover.Acceleration := Given.OtherValue;
		4: Mover.Frequency := Given.OtherValue;
		5: Mover.Override := Given.OtherValue;
		6: Mover.MinimumDuration := Given.OtherValue;
		7: Mover.Direction := LREAL_TO_DINT(Given.OtherValue);
		8: Mover.JogPositive := TRUE;
		9: Mover.JogNegative := TRUE;
		10: Mover.Relative := TRUE;
	END_CASE;
	RETURN;
END_IF;

IF NOT IsOver THEN
	Cycle := Cycle + 1;
	Mover.Execute := Cycle >= 0;
	SinceEvent := Cycle - Given.EventCycle;
	IF SinceEvent >= 0 THEN
		CASE Given.Event OF
			1:
				Mover.Stop := TRUE;
				MustAbort := TRUE;
			2, 3, 7:
				(* A second command, which waits or interrupts. Execute falls for one cycle first. With 7, the first move is shaped. *)
				Mover.Execute := SinceEvent > 0;
				Mover.Interrupt := Given.Event > 2;
				Mover.Target := Given.EventValue;
				Mover.Direction := 0;
			4:
				Mover.Halt := TRUE;
				MustAbort := TRUE;
			5:
				Mover.JogPositive := SinceEvent < Given.EventCycle AND Given.EventValue > 0.0;
				Mover.JogNegative := SinceEvent < Given.EventCycle AND Given.EventValue < 0.0;
				MustAbort := TRUE;
			6:
				Mover.Override := Given.EventValue;
		END_CASE;
	END_IF;
	Mover(Enable := TRUE, ContinuousUpdate := Cycle = 0 AND Given.Event = 7);
{%- if is_endless %}

	IsWrapped := Cycle < 0 OR (IsWrapped AND Mover.SetPosition >= 0.0 AND Mover.SetPosition < OCPJ_PERIOD);
	Position := SEL(Cycle < 0, Position + OCPJ_CYCLE_TIME * Mover.SetVelocity, Mover.SetPosition);
	Position := Mover.SetPosition + OCPJ_PERIOD * DINT_TO_LREAL(LREAL_TO_DINT((Position - Mover.SetPosition) / OCPJ_PERIOD));
{%- else %}

	Position := Mover.SetPosition;
{%- endif %}
	Before := SEL(Cycle < 0, Before, Mover.SetPosition);
	Watch(Restart := Cycle < 0, Position := Position, Velocity := Mover.SetVelocity, Acceleration := Mover.SetAcceleration,
		Detuning := Given.Frequency / OCPJ_FREQUENCY);
	CyclesAtRest := SEL(Cycle < 0 OR Mover.Busy OR Mover.Moving, CyclesAtRest + 1, 0);

	(* The fourth difference needs four more cycles to settle. *)
	IsOver := Cycle >= Given.MostCycles + 4 OR SEL(Given.RunsToEnd, Mover.Moving OR CyclesAtRest > 0, CyclesAtRest > 4);
	RETURN;
END_IF;

IsFinished := TRUE;
Passed := OcpJExpect(DINT_TO_LREAL(Mover.ErrorID), DINT_TO_LREAL(Given.ErrorID), 0.0, Verdict);
IF Mover.ErrorID <> OCPJ_NO_ERROR THEN
	Passed := OcpJExpectTrue(Mover.Error AND NOT Mover.Busy AND NOT Mover.Done AND NOT Mover.Moving, Verdict);
	Passed := OcpJExpect(Mover.SetPosition, Before, 0.0, Verdict);
	RETURN;
ELSIF NOT Given.RunsToEnd THEN
	Passed := OcpJExpectTrue(NOT Mover.Error AND (Mover.Busy OR Mover.Done), Verdict);
	IF Given.PlannedTime > 0.0 THEN
		(* RemainingTime counts whole cycles, and the first has passed. *)
		Passed := OcpJExpect(Mover.RemainingTime + 0.5 * OCPJ_CYCLE_TIME, Given.PlannedTime, 1.0E-3 + 0.51 * OCPJ_CYCLE_TIME / Given.PlannedTime, Verdict);
	END_IF;
	RETURN;
END_IF;

Passed := OcpJExpectAtMost(DINT_TO_LREAL(Cycle + 1 - CyclesAtRest), DINT_TO_LREAL(Given.MostCycles), Verdict);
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
	IF Given.Ringing[ModeIndex] > 0.0 THEN
		Ringing := SQRT(Watch.RingingRe[ModeIndex] * Watch.RingingRe[ModeIndex] + Watch.RingingIm[ModeIndex] * Watch.RingingIm[ModeIndex]) / CycleCubed;
		Passed := OcpJExpectAtMost(Ringing, Given.Ringing[ModeIndex], Verdict);
	END_IF;
	ModeIndex := ModeIndex + 1;
END_WHILE;
END_FUNCTION_BLOCK
