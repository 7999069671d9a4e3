TYPE
	OcpJVerdictType : STRUCT (* Internal: the first comparison that has failed in a case of the self-test *)
		HasFailed : BOOL; (* There is one *)
		Expected : LREAL; (* The right value, or the most that passes *)
		Actual : LREAL; (* What this CPU has computed *)
	END_STRUCT;
END_TYPE
FUNCTION OcpJExpectAtMost : BOOL (* Internal: compares a value with its bound; returns whether the case still passes *)
VAR_INPUT
	Actual : LREAL; (* Not negative *)
	Bound : LREAL; (* The most that passes *)
END_VAR
VAR_IN_OUT
	Verdict : OcpJVerdictType; (* Keeps the first failure *)
END_VAR
IF NOT Verdict.HasFailed AND NOT OcpJIsWithin(Actual, -1.0, Bound) THEN
	Verdict.HasFailed := TRUE;
	Verdict.Expected := Bound;
	Verdict.Actual := Actual;
END_IF;
OcpJExpectAtMost := NOT Verdict.HasFailed;
END_FUNCTION
FUNCTION OcpJExpect : BOOL (* Internal: compares a value with the right one; returns whether the case still passes *)
VAR_INPUT
	Actual : LREAL; (* What this CPU has computed *)
	Expected : LREAL; (* The right value *)
	Tolerance : LREAL; (* The share of Expected by which they may differ *)
END_VAR
VAR_IN_OUT
	Verdict : OcpJVerdictType; (* Keeps the first failure *)
END_VAR
IF NOT Verdict.HasFailed AND NOT OcpJIsWithin(ABS(Actual - Expected), -1.0, Tolerance * ABS(Expected)) THEN
	Verdict.HasFailed := TRUE;
	Verdict.Expected := Expected;
	Verdict.Actual := Actual;
END_IF;
OcpJExpect := NOT Verdict.HasFailed;
END_FUNCTION
FUNCTION OcpJExpectTrue : BOOL (* Internal: the same for a condition, whose values count as 1 and 0 *)
VAR_INPUT
	Condition : BOOL; (* Must hold *)
END_VAR
VAR_IN_OUT
	Verdict : OcpJVerdictType; (* Keeps the first failure *)
END_VAR
IF NOT Verdict.HasFailed AND NOT Condition THEN
	Verdict.HasFailed := TRUE;
	Verdict.Expected := 1.0;
	Verdict.Actual := 0.0;
END_IF;
OcpJExpectTrue := NOT Verdict.HasFailed;
END_FUNCTION
