VAR CONSTANT
	OCPJ_OTHER_LIBRARY_CASE : DINT := 2; (* The case of an axis whose library is not the one that the route was generated with *)
	OCPJ_FIRST_ROUTE_CASE : DINT := 6001; (* FailedCase of the first list *)
	OCPJ_CASES_PER_AXIS : DINT := 10000; (* FailedCase counts so much for each axis, beside the FailedCase of that axis's own self-test *)
END_VAR
FUNCTION_BLOCK OcpJSelfTest (* Proves the libraries of the route and its axes on this CPU. It moves no axis. Call it once in every cycle until Done. *)
VAR_OUTPUT
	Done : BOOL; (* All cases have passed, or one has failed *)
	Passed : BOOL; (* All cases have passed *)
	FailedCase : DINT; (* 0, or the case that failed: from 6001 a list, from 10001 a case of axis 1, from 20001 one of axis 2, and so on *)
	Expected : LREAL; (* In the comparison that failed, the right value or the most that passes *)
	Actual : LREAL; (* What this CPU has computed there *)
END_VAR
VAR
	Tested : DINT; (* OCPJ_FINGERPRINT of the library that the outputs tell of *)
	CaseNumber : DINT; (* The case at hand *)
	AxesHavePassed : BOOL; (* The self-tests of all axes have *)
	CaseIsFinished : BOOL; (* A case takes several calls *)
{%- for axis in axes %}
	Test{{ loop.index }} : OcpJ{{ loop.index }}SelfTest; (* Of axis {{ loop.index }} *)
{%- endfor %}
	RouteCase : OcpJRouteCase; (* Runs the lists, once all axes have passed *)
END_VAR
(* An online change keeps variables, but the old verdict must not pass for the new library. *)
IF Tested <> OCPJ_FINGERPRINT THEN
	Tested := OCPJ_FINGERPRINT;
	Done := FALSE;
	Passed := FALSE;
	FailedCase := 0;
	Expected := 0.0;
	Actual := 0.0;
	CaseNumber := OCPJ_FIRST_ROUTE_CASE;
	CaseIsFinished := TRUE;
	AxesHavePassed := FALSE;
	(* Where tables are filled by assignments, the first call must reach every move block. *)
	RouteCase(Restart := TRUE, Index := 0);
END_IF;
{%- for axis in axes %}
{%- let number = loop.index %}

Test{{ number }}();
IF OCPJ{{ number }}_FINGERPRINT <> OCPJ_AXIS{{ number }}_FINGERPRINT THEN
	FailedCase := {{ number }} * OCPJ_CASES_PER_AXIS + OCPJ_OTHER_LIBRARY_CASE;
	Expected := DINT_TO_LREAL(OCPJ_AXIS{{ number }}_FINGERPRINT);
	Actual := DINT_TO_LREAL(OCPJ{{ number }}_FINGERPRINT);
ELSIF FailedCase = 0 AND Test{{ number }}.FailedCase <> 0 THEN
	FailedCase := {{ number }} * OCPJ_CASES_PER_AXIS + Test{{ number }}.FailedCase;
	Expected := Test{{ number }}.Expected;
	Actual := Test{{ number }}.Actual;
END_IF;
{%- endfor %}

IF FailedCase = 0 AND NOT Done AND AxesHavePassed THEN
	RouteCase(Restart := CaseIsFinished, Index := CaseNumber - OCPJ_FIRST_ROUTE_CASE);
	CaseIsFinished := RouteCase.IsFinished;
	IF CaseIsFinished AND NOT RouteCase.Passed THEN
		FailedCase := CaseNumber;
		Expected := RouteCase.Verdict.Expected;
		Actual := RouteCase.Verdict.Actual;
	ELSIF CaseIsFinished THEN
		CaseNumber := CaseNumber + 1;
	END_IF;
END_IF;

(* Only from the next call on, so that no call does the work of both. *)
AxesHavePassed := {% for axis in axes %}Test{{ loop.index }}.Passed{% if !loop.last %} AND {% endif %}{% endfor %};
Passed := FailedCase = 0 AND CaseNumber > OCPJ_FIRST_ROUTE_CASE + OCPJ_LAST_ROUTE_CASE;
Done := Passed OR FailedCase <> 0;
END_FUNCTION_BLOCK
