FUNCTION OcpJIsWithin : BOOL (* Internal: whether an input is a number in a range. Before it has passed this, an input is only copied, or tested for a change. *)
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
		OcpJIsWithin := LREAL_TO_DINT(1.0 + 1.0E-30 * Value) = 1;
	END_IF;
END_IF;
END_FUNCTION
