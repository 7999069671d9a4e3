{% include "blocks/self_test/segment_case.st" %}
{% include "blocks/self_test/plan_case.st" %}
{% include "blocks/self_test/watch.st" %}
{% include "blocks/self_test/move_case.st" %}
VAR CONSTANT
	OCPJ_FIRST_SEGMENT_CASE : DINT := 1001; (* FailedCase of the first segment *)
	OCPJ_FIRST_PLAN_CASE : DINT := 2001; (* FailedCase of the first plan *)
	OCPJ_FIRST_MOVE_CASE : DINT := 3001; (* FailedCase of the first move *)
END_VAR
FUNCTION_BLOCK OcpJSelfTest (* Proves the library on this CPU. It moves no axis. Call it once in every cycle until Done. *)
VAR_OUTPUT
	Done : BOOL; (* All cases have passed, or one has failed *)
	Passed : BOOL; (* All cases have passed *)
	FailedCase : DINT; (* 0, or the case that failed: from 1001 a segment, from 2001 a plan, from 3001 a move *)
END_VAR
VAR
	Tested : DINT; (* OCPJ_FINGERPRINT of the library that the outputs tell of *)
	CaseNumber : DINT; (* The case at hand *)
	CaseIsFinished : BOOL; (* A move takes many calls, the other cases one *)
	CaseHasPassed : BOOL; (* Its result, once it is finished *)
	SegmentCase : OcpJSegmentCase; (* Runs the segments *)
	PlanCase : OcpJPlanCase; (* Runs the plans *)
	MoveCase : OcpJMoveCase; (* Runs the moves *)
END_VAR
(* An online change keeps variables, but the old verdict must not pass for the new library. *)
IF Tested <> OCPJ_FINGERPRINT THEN
	Tested := OCPJ_FINGERPRINT;
	Done := FALSE;
	Passed := FALSE;
	FailedCase := 0;
	CaseNumber := OCPJ_FIRST_SEGMENT_CASE;
END_IF;
IF Done THEN
	RETURN;
END_IF;

CaseIsFinished := TRUE;
IF CaseNumber < OCPJ_FIRST_PLAN_CASE THEN
	SegmentCase(Index := CaseNumber - OCPJ_FIRST_SEGMENT_CASE);
	CaseHasPassed := SegmentCase.Passed;
ELSIF CaseNumber < OCPJ_FIRST_MOVE_CASE THEN
	PlanCase(Index := CaseNumber - OCPJ_FIRST_PLAN_CASE);
	CaseHasPassed := PlanCase.Passed;
ELSE
	MoveCase(Index := CaseNumber - OCPJ_FIRST_MOVE_CASE);
	CaseIsFinished := MoveCase.IsFinished;
	CaseHasPassed := MoveCase.Passed;
END_IF;

IF CaseIsFinished THEN
	IF NOT CaseHasPassed THEN
		FailedCase := CaseNumber;
		Done := TRUE;
	ELSIF CaseNumber = OCPJ_FIRST_SEGMENT_CASE + OCPJ_LAST_SEGMENT_CASE THEN
		CaseNumber := OCPJ_FIRST_PLAN_CASE;
	ELSIF CaseNumber = OCPJ_FIRST_PLAN_CASE + OCPJ_LAST_PLAN_CASE THEN
		CaseNumber := OCPJ_FIRST_MOVE_CASE;
	ELSIF CaseNumber = OCPJ_FIRST_MOVE_CASE + OCPJ_LAST_MOVE_CASE THEN
		Passed := TRUE;
		Done := TRUE;
	ELSE
		CaseNumber := CaseNumber + 1;
	END_IF;
END_IF;
END_FUNCTION_BLOCK
