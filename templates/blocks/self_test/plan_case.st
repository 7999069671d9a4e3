VAR CONSTANT
	OCPJ_LAST_PLAN_CASE : DINT := {{ plans.last_row(2) }}; (* Highest index of the self-test's plans *)
	OCPJ_CASE_PLAN : ARRAY[0..OCPJ_LAST_PLAN_CASE, 0..1] OF REAL := {{ plans }}; (* Distance [OCPJ_STROKE] and the generator's duration [s] *)
END_VAR
FUNCTION_BLOCK OcpJPlanCase (* Internal: plans one move of the self-test without running it, and judges the plan *)
VAR_INPUT
	Restart : BOOL; (* Index is new *)
	Index : DINT; (* From 0 to OCPJ_LAST_PLAN_CASE *)
END_VAR
VAR_OUTPUT
	IsFinished : BOOL; (* With the bisection, that can take a second call *)
	Passed : BOOL; (* It has passed the planner's own check, and lasts as long as the generator's *)
	Verdict : OcpJVerdictType; (* Why not *)
END_VAR
VAR
	Planner : OcpJPlanner; (* The block under test *)
	Job : OcpJJobType; (* The move to plan *)
	Goal : OcpJGoalType; (* The same as a command *)
	IsTaken : BOOL; (* It lies in the planner's range *)
END_VAR
IsFinished := TRUE;
Passed := FALSE;
Verdict.HasFailed := FALSE;
IF Index < 0 OR Index > OCPJ_LAST_PLAN_CASE THEN
	RETURN;
END_IF;
Goal.Target := OCPJ_STROKE * REAL_TO_LREAL(OCPJ_CASE_PLAN[Index, 0]);
IsTaken := OcpJReadLimits(0.0, 0.0, 0.0, Goal) = OCPJ_NO_ERROR;
IsTaken := OcpJMakeJob(0.0, Goal, Job) AND IsTaken;
IF OcpJExpectTrue(IsTaken, Verdict) THEN
	Planner(Restart := Restart, Job := Job);
	IF Restart AND Planner.ErrorID = OCPJ_NO_ERROR AND NOT Planner.IsReady THEN
		IsFinished := FALSE;
		RETURN;
	END_IF;
END_IF;
Passed := OcpJExpect(DINT_TO_LREAL(Planner.ErrorID), DINT_TO_LREAL(OCPJ_NO_ERROR), 0.0, Verdict);
Passed := OcpJExpectTrue(Planner.IsReady, Verdict);
Passed := OcpJExpect(Planner.Plan.Duration, REAL_TO_LREAL(OCPJ_CASE_PLAN[Index, 1]), 1.0E-3, Verdict);
END_FUNCTION_BLOCK
