FUNCTION_BLOCK OcpJJogKeys (* Internal: reads the two jog inputs, each of which counts only from its rising edge *)
VAR_INPUT
	Positive : BOOL; (* JogPositive *)
	Negative : BOOL; (* JogNegative *)
	IsBlocked : BOOL; (* An input that is TRUE now must rise again before it counts *)
END_VAR
VAR_OUTPUT
	IsPressed : BOOL; (* At least one counts *)
	Side : LREAL; (* 1 or -1 for the way to run; 0 with neither input or both *)
END_VAR
VAR
	PositiveIsStale : BOOL; (* It has not fallen since it was blocked *)
	NegativeIsStale : BOOL; (* Likewise *)
END_VAR
PositiveIsStale := Positive AND (PositiveIsStale OR IsBlocked);
NegativeIsStale := Negative AND (NegativeIsStale OR IsBlocked);
IsPressed := (Positive AND NOT PositiveIsStale) OR (Negative AND NOT NegativeIsStale);
Side := SEL(IsPressed AND (Positive XOR Negative), 0.0, SEL(Positive, -1.0, 1.0));
END_FUNCTION_BLOCK
