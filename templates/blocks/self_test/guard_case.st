VAR CONSTANT
	OCPJ_LAST_GUARD_CASE : DINT := {{ guard_values.last_row(3) }}; (* Highest index of the self-test's inputs at the ends of their ranges *)
	OCPJ_CASE_GUARD : ARRAY[0..OCPJ_LAST_GUARD_CASE, 0..1] OF DINT := {{ guards }}; (* Which further input each sets, and the ErrorID that must follow *)
	OCPJ_CASE_GUARD_VALUE : ARRAY[0..OCPJ_LAST_GUARD_CASE, 0..2] OF LREAL := {{ guard_values }}; (* StartPosition, Target and that input's value *)
END_VAR
FUNCTION_BLOCK OcpJGuardCase (* Internal: gives a command with one input just inside or outside its range, and judges the answer *)
VAR_INPUT
	Index : DINT; (* From 0 to OCPJ_LAST_GUARD_CASE *)
END_VAR
VAR_OUTPUT
	Passed : BOOL; (* The command is taken, or it is refused with the right ErrorID and nothing moves *)
	Verdict : OcpJVerdictType; (* Why not *)
END_VAR
VAR
	Mover : OcpJMove; (* The block under test *)
	Value : LREAL; (* Of the input at hand *)
	Before : LREAL; (* SetPosition before the command [{{ unit }}] *)
END_VAR
Passed := FALSE;
Verdict.HasFailed := FALSE;
IF Index < 0 OR Index > OCPJ_LAST_GUARD_CASE THEN
	RETURN;
END_IF;

Mover(Enable := FALSE, StartPosition := OCPJ_CASE_GUARD_VALUE[Index, 0], CycleTime := 0.0, Execute := FALSE,
	Target := OCPJ_CASE_GUARD_VALUE[Index, 1], Velocity := 0.0, Acceleration := 0.0, Frequency := 0.0,
	Override := 1.0, MinimumDuration := 0.0, Direction := 0, JogPositive := FALSE, JogNegative := FALSE);
Value := OCPJ_CASE_GUARD_VALUE[Index, 2];
CASE OCPJ_CASE_GUARD[Index, 0] OF
	1: Mover.CycleTime := Value;
	2: Mover.Velocity := Value;
	3: Mover.Acceleration := Value;
	4: Mover.Frequency := Value;
	5: Mover.Override := Value;
	6: Mover.MinimumDuration := Value;
	7: Mover.Direction := LREAL_TO_DINT(Value);
	8: Mover.JogPositive := TRUE;
	9: Mover.JogNegative := TRUE;
END_CASE;
Mover(Enable := TRUE);
Before := Mover.SetPosition;
Mover(Execute := TRUE);

Passed := OcpJExpect(DINT_TO_LREAL(Mover.ErrorID), DINT_TO_LREAL(OCPJ_CASE_GUARD[Index, 1]), 0.0, Verdict);
IF Mover.ErrorID = OCPJ_NO_ERROR THEN
	Passed := OcpJExpectTrue(NOT Mover.Error AND (Mover.Busy OR Mover.Done), Verdict);
ELSE
	Passed := OcpJExpectTrue(Mover.Error AND NOT Mover.Busy AND NOT Mover.Done AND NOT Mover.Moving, Verdict);
	Passed := OcpJExpect(Mover.SetPosition, Before, 0.0, Verdict);
END_IF;
END_FUNCTION_BLOCK
