VAR CONSTANT
	OCPJ_LAST_PLAN_CASE : DINT := {{ plans.last_row(2) }}; (* Highest index of the self-test's plans *)
	OCPJ_CASE_PLAN : ARRAY[0..OCPJ_LAST_PLAN_CASE, 0..1] OF REAL := {{ plans }}; (* Distance [OCPJ_STROKE] and the generator's duration [s] *)
END_VAR
FUNCTION_BLOCK OcpJPlanCase (* Internal: reads one of the moves that the self-test only starts. There is one for each row of the planner. *)
VAR_INPUT
	Index : DINT; (* From 0 to OCPJ_LAST_PLAN_CASE *)
END_VAR
VAR_IN_OUT
	Given : OcpJCaseType; (* All zero; gets the case *)
END_VAR
Given.StartPosition := {{ plan_start }};
Given.Target := Given.StartPosition + OCPJ_STROKE * REAL_TO_LREAL(OCPJ_CASE_PLAN[Index, 0]);
{%- if is_endless %}
Given.OtherInput := 7;
Given.OtherValue := 1.0;
{%- endif %}
Given.MostCycles := {{ planning_cycles }};
Given.PlannedTime := REAL_TO_LREAL(OCPJ_CASE_PLAN[Index, 1]);
END_FUNCTION_BLOCK
