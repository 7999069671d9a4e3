FUNCTION OcpJIsWithin : BOOL (* Internal: whether an input is a number in a range. No input is computed with before it has passed this. *)
VAR_INPUT
	Value : LREAL; (* May be NaN or infinite *)
	Lowest : LREAL; (* Lowest value that passes *)
	Highest : LREAL; (* Highest value that passes *)
END_VAR
(* NaN alone is unequal to itself. Asking whether it is less or greater can stop a CPU. *)
OcpJIsWithin := FALSE;
IF Value = Value THEN
	OcpJIsWithin := Value >= Lowest AND Value <= Highest;
END_IF;
END_FUNCTION
