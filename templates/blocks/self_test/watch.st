VAR CONSTANT
	OCPJ_CASE_MODE : ARRAY[0..OCPJ_LAST_MODE, 0..1] OF LREAL := {{ modes }}; (* How far each mode turns [rad] and decays in one cycle *)
END_VAR
FUNCTION_BLOCK OcpJWatch (* Internal: measures a move by its setpoints alone *)
VAR_INPUT
	Restart : BOOL; (* Axis and frame are at rest at Position *)
	Position : LREAL; (* This cycle's setpoint [{{ unit }}] *)
	Velocity : LREAL; (* [{{ unit }}/s] *)
	Acceleration : LREAL; (* [{{ unit }}/s^2] *)
	Detuning : LREAL; (* The frame's frequencies as a multiple of the generated ones *)
END_VAR
VAR_OUTPUT
	Farthest : LREAL; (* Largest magnitude of Position so far [{{ unit }}] *)
	LargestFirst : LREAL; (* Largest first difference of Position so far [{{ unit }}] *)
	LargestSecond : LREAL; (* Largest second difference [{{ unit }}] *)
	LargestThird : LREAL; (* Largest third difference [{{ unit }}] *)
	LargestMismatch : LREAL; (* Between a step of Position and what Velocity and Acceleration promise [{{ unit }}] *)
	RingingRe : ARRAY[0..OCPJ_LAST_MODE] OF LREAL; (* Each mode's response to the fourth differences, real part [{{ unit }}] *)
	RingingIm : ARRAY[0..OCPJ_LAST_MODE] OF LREAL; (* The same, imaginary part *)
END_VAR
VAR
	Earlier : ARRAY[0..3] OF LREAL; (* The last cycle's position and its first three differences [{{ unit }}] *)
	Difference : LREAL; (* The difference at hand [{{ unit }}] *)
	Higher : LREAL; (* The next higher one [{{ unit }}] *)
	Order : DINT; (* Index of Earlier *)
	ModeIndex : DINT; (* Index of a mode *)
	TurnRe : ARRAY[0..OCPJ_LAST_MODE] OF LREAL; (* What one cycle does to each mode's ringing, real part *)
	TurnIm : ARRAY[0..OCPJ_LAST_MODE] OF LREAL; (* The same, imaginary part *)
	NextRe : LREAL; (* Holds a real part during a complex product *)
END_VAR
IF Restart THEN
	Farthest := 0.0;
	LargestFirst := 0.0;
	LargestSecond := 0.0;
	LargestThird := 0.0;
	LargestMismatch := 0.0;
	Earlier[0] := Position;
	FOR Order := 1 TO 3 DO
		Earlier[Order] := 0.0;
	END_FOR;
	ModeIndex := 0;
	WHILE ModeIndex <= OCPJ_LAST_MODE DO
		RingingRe[ModeIndex] := 0.0;
		RingingIm[ModeIndex] := 0.0;
		TurnRe[ModeIndex] := EXP(-Detuning * OCPJ_CASE_MODE[ModeIndex, 1]) * COS(Detuning * OCPJ_CASE_MODE[ModeIndex, 0]);
		TurnIm[ModeIndex] := EXP(-Detuning * OCPJ_CASE_MODE[ModeIndex, 1]) * SIN(Detuning * OCPJ_CASE_MODE[ModeIndex, 0]);
		ModeIndex := ModeIndex + 1;
	END_WHILE;
END_IF;

Difference := Position;
FOR Order := 0 TO 3 DO
	Higher := Difference - Earlier[Order];
	Earlier[Order] := Difference;
	Difference := Higher;
END_FOR;
Farthest := MAX(Farthest, ABS(Position));
LargestFirst := MAX(LargestFirst, ABS(Earlier[1]));
LargestSecond := MAX(LargestSecond, ABS(Earlier[2]));
LargestThird := MAX(LargestThird, ABS(Earlier[3]));
LargestMismatch := MAX(LargestMismatch, ABS(Earlier[1] - OCPJ_CYCLE_TIME * (Velocity - 0.5 * OCPJ_CYCLE_TIME * Acceleration)));

(* The fourth difference is this cycle's jerk step. Each step rings on, and the ringing adds up. *)
ModeIndex := 0;
WHILE ModeIndex <= OCPJ_LAST_MODE DO
	NextRe := RingingRe[ModeIndex] * TurnRe[ModeIndex] - RingingIm[ModeIndex] * TurnIm[ModeIndex] + Difference;
	RingingIm[ModeIndex] := RingingRe[ModeIndex] * TurnIm[ModeIndex] + RingingIm[ModeIndex] * TurnRe[ModeIndex];
	RingingRe[ModeIndex] := NextRe;
	ModeIndex := ModeIndex + 1;
END_WHILE;
END_FUNCTION_BLOCK
