FUNCTION OcpJIsWithin : BOOL (* Internal: whether an input is a number in a range. No input is used, or even compared with 0, before it has passed this. *)
VAR_INPUT
	Value : LREAL; (* May be NaN or infinite *)
	Lowest : LREAL; (* Lowest value that passes *)
	Highest : LREAL; (* Highest value that passes; above Lowest *)
END_VAR
(* NaN alone is unequal to itself. Asking whether it is less or greater can stop a CPU. *)
OcpJIsWithin := FALSE;
IF Value = Value THEN
	IF Value >= Lowest AND Value <= Highest THEN
		(* A compiler that assumes there is no NaN can let one get here. Any number in range rounds to 1, and a NaN does not. *)
		OcpJIsWithin := LREAL_TO_DINT(1.0 + 1.0E-100 * Value) = 1;
	END_IF;
END_IF;
END_FUNCTION
