{% include "blocks/self_test/verdict.st" %}
{% include "blocks/self_test/segment_case.st" %}
{% include "blocks/self_test/watch.st" %}
{% include "blocks/self_test/run_case.st" %}
{% include "blocks/self_test/plan_case.st" %}
{% include "blocks/self_test/move_case.st" %}
{% include "blocks/self_test/guard_case.st" %}
{{ line_case }}VAR CONSTANT
	OCPJ_OLD_TABLES_CASE : DINT := 1; (* FailedCase if an online change has left old tables *)
	OCPJ_FIRST_SEGMENT_CASE : DINT := 1001; (* FailedCase of the first segment *)
	OCPJ_FIRST_PLAN_CASE : DINT := 2001; (* FailedCase of the first plan *)
	OCPJ_FIRST_MOVE_CASE : DINT := 3001; (* FailedCase of the first move *)
	OCPJ_FIRST_GUARD_CASE : DINT := 4001; (* FailedCase of the first input at an end of its range *)
END_VAR
FUNCTION_BLOCK OcpJSelfTest (* Proves the library on this CPU. It moves no axis. Call it once in every cycle until Done. *)
VAR_OUTPUT
	Done : BOOL; (* All cases have passed, or one has failed *)
	Passed : BOOL; (* All cases have passed *)
	FailedCase : DINT; (* 0, or the case that failed: 1 old tables, from 1001 a segment, from 2001 a plan, from 3001 a move, from 4001 a range check{% if !line_case.is_empty() %}, from 5001 a line{% endif %} *)
	Expected : LREAL; (* In the comparison that failed, the right value or the most that passes *)
	Actual : LREAL; (* What this CPU has computed there *)
END_VAR
VAR
	Tested : DINT; (* OCPJ_FINGERPRINT of the library that the outputs tell of *)
	CaseNumber : DINT; (* The case at hand *)
	CaseIsFinished : BOOL; (* Most cases take several calls *)
	CaseHasPassed : BOOL; (* Its result, once it is finished *)
	Verdict : OcpJVerdictType; (* Why it has not passed *)
	SegmentCase : OcpJSegmentCase; (* Runs the segments *)
	Given : OcpJCaseType; (* A plan, a move or a range check *)
	Nothing : OcpJCaseType; (* All zero *)
	PlanCase : OcpJPlanCase; (* Reads the plans *)
	MoveCase : OcpJMoveCase; (* Reads the moves *)
	GuardCase : OcpJGuardCase; (* Reads the range checks *)
	RunCase : OcpJRunCase; (* Runs all three *)
{%- if !line_case.is_empty() %}
	LineCase : OcpJLineCase; (* Runs the commands to the group *)
{%- endif %}
END_VAR
(* An online change keeps variables, but the old verdict must not pass for the new library. *)
IF Tested <> OCPJ_FINGERPRINT THEN
	Tested := OCPJ_FINGERPRINT;
	Done := FALSE;
	Passed := FALSE;
	FailedCase := 0;
	Expected := 0.0;
	Actual := 0.0;
	CaseNumber := OCPJ_FIRST_SEGMENT_CASE;
	CaseIsFinished := TRUE;
END_IF;
IF OCPJ_TABLE_FINGERPRINT[0] <> OCPJ_FINGERPRINT THEN
	FailedCase := OCPJ_OLD_TABLES_CASE;
	Expected := DINT_TO_LREAL(OCPJ_FINGERPRINT);
	Actual := DINT_TO_LREAL(OCPJ_TABLE_FINGERPRINT[0]);
	Passed := FALSE;
	Done := TRUE;
END_IF;
IF Done THEN
	RETURN;
END_IF;

IF CaseNumber < OCPJ_FIRST_PLAN_CASE THEN
	SegmentCase(Restart := CaseIsFinished, Index := CaseNumber - OCPJ_FIRST_SEGMENT_CASE);
	CaseIsFinished := SegmentCase.IsFinished;
	CaseHasPassed := SegmentCase.Passed;
	Verdict := SegmentCase.Verdict;
{%- if !line_case.is_empty() %}
ELSIF CaseNumber >= OCPJ_FIRST_LINE_CASE THEN
	LineCase(Restart := CaseIsFinished, Index := CaseNumber - OCPJ_FIRST_LINE_CASE);
	CaseIsFinished := LineCase.IsFinished;
	CaseHasPassed := LineCase.Passed;
	Verdict := LineCase.Verdict;
{%- endif %}
ELSE
	IF CaseIsFinished THEN
		Given := Nothing;
		IF CaseNumber < OCPJ_FIRST_MOVE_CASE THEN
			PlanCase(Index := CaseNumber - OCPJ_FIRST_PLAN_CASE, Given := Given);
		ELSIF CaseNumber < OCPJ_FIRST_GUARD_CASE THEN
			MoveCase(Index := CaseNumber - OCPJ_FIRST_MOVE_CASE, Given := Given);
		ELSE
			GuardCase(Index := CaseNumber - OCPJ_FIRST_GUARD_CASE, Given := Given);
		END_IF;
	END_IF;
	RunCase(Restart := CaseIsFinished, Given := Given);
	CaseIsFinished := RunCase.IsFinished;
	CaseHasPassed := RunCase.Passed;
	Verdict := RunCase.Verdict;
END_IF;

IF CaseIsFinished THEN
	IF NOT CaseHasPassed THEN
		FailedCase := CaseNumber;
		Expected := Verdict.Expected;
		Actual := Verdict.Actual;
		Done := TRUE;
	ELSIF CaseNumber = OCPJ_FIRST_SEGMENT_CASE + OCPJ_LAST_SEGMENT_CASE THEN
		CaseNumber := OCPJ_FIRST_PLAN_CASE;
	ELSIF CaseNumber = OCPJ_FIRST_PLAN_CASE + OCPJ_LAST_PLAN_CASE THEN
		CaseNumber := OCPJ_FIRST_MOVE_CASE;
	ELSIF CaseNumber = OCPJ_FIRST_MOVE_CASE + OCPJ_LAST_MOVE_CASE THEN
		CaseNumber := OCPJ_FIRST_GUARD_CASE;
	ELSIF CaseNumber = OCPJ_FIRST_GUARD_CASE + OCPJ_LAST_GUARD_CASE THEN
{%- if !line_case.is_empty() %}
		CaseNumber := OCPJ_FIRST_LINE_CASE;
	ELSIF CaseNumber = OCPJ_FIRST_LINE_CASE + OCPJ_LAST_LINE_CASE THEN
{%- endif %}
		Passed := TRUE;
		Done := TRUE;
	ELSE
		CaseNumber := CaseNumber + 1;
	END_IF;
END_IF;
END_FUNCTION_BLOCK
