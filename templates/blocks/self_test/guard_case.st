VAR CONSTANT
	OCPJ_LAST_GUARD_CASE : DINT := {{ guard_values.last_row(3) }}; (* Highest index of the self-test's inputs at the ends of their ranges *)
	OCPJ_CASE_GUARD : ARRAY[0..OCPJ_LAST_GUARD_CASE, 0..1] OF DINT := {{ guards }}; (* Which further input each sets, and the ErrorID that must follow *)
	OCPJ_CASE_GUARD_VALUE : ARRAY[0..OCPJ_LAST_GUARD_CASE, 0..2] OF LREAL := {{ guard_values }}; (* StartPosition, Target and that input's value *)
END_VAR
FUNCTION_BLOCK OcpJGuardCase (* Internal: reads a command with one input just inside or outside its range *)
VAR_INPUT
	Index : DINT; (* From 0 to OCPJ_LAST_GUARD_CASE *)
END_VAR
VAR_IN_OUT
	Given : OcpJCaseType; (* All zero; gets the case *)
END_VAR
Given.StartPosition := OCPJ_CASE_GUARD_VALUE[Index, 0];
Given.Target := OCPJ_CASE_GUARD_VALUE[Index, 1];
Given.OtherInput := OCPJ_CASE_GUARD[Index, 0];
Given.OtherValue := OCPJ_CASE_GUARD_VALUE[Index, 2];
Given.ErrorID := OCPJ_CASE_GUARD[Index, 1];
END_FUNCTION_BLOCK
