VAR CONSTANT
	OCPJ_LAST_MOVE_CASE : DINT := {{ move_cycles.last_index() }}; (* Highest index of the self-test's moves *)
	OCPJ_CASE_MOVE_INPUT : ARRAY[0..OCPJ_LAST_MOVE_CASE, 0..3] OF REAL := {{ move_inputs }}; (* Target, velocity, acceleration and frequency, as multiples of the generated ones *)
	OCPJ_CASE_MOVE_CYCLES : ARRAY[0..OCPJ_LAST_MOVE_CASE] OF DINT := {{ move_cycles }}; (* The most cycles that each may take *)
	OCPJ_CASE_MOVE_STOP : ARRAY[0..OCPJ_LAST_MOVE_CASE] OF DINT := {{ move_stops }}; (* After how many cycles each is stopped, or 0 *)
	OCPJ_CASE_MOVE_RINGING : ARRAY[0..OCPJ_LAST_MOVE_CASE, 0..OCPJ_LAST_MODE] OF REAL := {{ move_ringing }}; (* The most that each may leave in each mode [OCPJ_MAX_JERK] *)
END_VAR
FUNCTION_BLOCK OcpJMoveCase (* Internal: runs one move of the self-test, a cycle in each call, and judges its setpoints *)
VAR_INPUT
	Index : DINT; (* From 0 to OCPJ_LAST_MOVE_CASE; change it only after IsFinished *)
END_VAR
VAR_OUTPUT
	IsFinished : BOOL; (* For one call; the next one starts a move again *)
	Passed : BOOL; (* In time and within the limits; unless stopped, also on target and with the frame at rest *)
END_VAR
VAR
	Mover : OcpJMove; (* The block under test *)
	Watch : OcpJWatch; (* Looks at its setpoints *)
	Cycle : DINT; (* 0 disables the block, 1 enables it, 2 gives the command *)
	IsStopped : BOOL; (* This case has raised Stop *)
	CyclesAtRest : DINT; (* Since the move has ended *)
	Target : LREAL; (* [{{ unit }}] *)
	Velocity : LREAL; (* [{{ unit }}/s] *)
	Acceleration : LREAL; (* [{{ unit }}/s^2] *)
	Detuning : LREAL; (* Frequency as a multiple of the generated one *)
	JerkDifference : LREAL; (* The third difference at the jerk limit [{{ unit }}] *)
	Noise : LREAL; (* What the rounding of positions adds to a difference [{{ unit }}] *)
	ModeIndex : DINT; (* Index of a mode *)
	Allowed : LREAL; (* The most ringing that passes [{{ unit }}] *)
END_VAR
Passed := FALSE;
IF Index < 0 OR Index > OCPJ_LAST_MOVE_CASE THEN
	IsFinished := TRUE;
	RETURN;
END_IF;
Target := OCPJ_STROKE * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 0]);
Velocity := OCPJ_MAX_VELOCITY * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 1]);
Acceleration := OCPJ_MAX_ACCELERATION * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 2]);
Detuning := REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 3]);
IsStopped := OCPJ_CASE_MOVE_STOP[Index] > 0 AND Cycle - 2 >= OCPJ_CASE_MOVE_STOP[Index];

Mover(Enable := Cycle >= 1, StartPosition := 0.0, CycleTime := OCPJ_CYCLE_TIME, Execute := Cycle >= 2, Stop := IsStopped,
	Target := Target, Velocity := Velocity, Acceleration := Acceleration, Frequency := Detuning * OCPJ_FREQUENCY);
Watch(Restart := Cycle <= 1, Position := Mover.SetPosition, Velocity := Mover.SetVelocity,
	Acceleration := Mover.SetAcceleration, Detuning := Detuning);
CyclesAtRest := SEL((Mover.Done OR Mover.CommandAborted) AND NOT Mover.Moving, 0, CyclesAtRest + 1);

(* The fourth difference needs four more cycles to settle. *)
IsFinished := CyclesAtRest > 4 OR Cycle - 2 >= OCPJ_CASE_MOVE_CYCLES[Index] + 4;
Cycle := SEL(IsFinished, Cycle + 1, 0);

IF CyclesAtRest > 4 THEN
	JerkDifference := OCPJ_MAX_JERK * OCPJ_CYCLE_TIME * OCPJ_CYCLE_TIME * OCPJ_CYCLE_TIME;
	Noise := OCPJ_ROUNDING * ABS(Target);
	Passed := Watch.LargestFirst <= 1.001 * Velocity * OCPJ_CYCLE_TIME + Noise
		AND Watch.LargestSecond <= 1.001 * Acceleration * OCPJ_CYCLE_TIME * OCPJ_CYCLE_TIME + Noise
		AND Watch.LargestThird <= 1.001 * JerkDifference + Noise
		AND Watch.LargestMismatch <= 1.01 * JerkDifference / 6.0 + Noise;
	IF IsStopped THEN
		Passed := Passed AND Mover.CommandAborted;
		RETURN;
	END_IF;

	Passed := Passed AND Mover.Done AND Mover.SetPosition = Target;
	ModeIndex := 0;
	WHILE ModeIndex <= OCPJ_LAST_MODE DO
		Allowed := REAL_TO_LREAL(OCPJ_CASE_MOVE_RINGING[Index, ModeIndex]) * JerkDifference;
		Passed := Passed
			AND Watch.RingingRe[ModeIndex] * Watch.RingingRe[ModeIndex] + Watch.RingingIm[ModeIndex] * Watch.RingingIm[ModeIndex] <= Allowed * Allowed;
		ModeIndex := ModeIndex + 1;
	END_WHILE;
END_IF;
END_FUNCTION_BLOCK
