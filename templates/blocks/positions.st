FUNCTION OcpJIsPosition : BOOL (* Internal: whether an input is a position that an axis can have *)
VAR_INPUT
	Value : LREAL; (* May be NaN or infinite *)
	Farthest : LREAL; (* From zero, unless the axis is endless *)
	Period : LREAL; (* 0 unless the axis is endless *)
END_VAR
IF Period > 0.0 THEN
	OcpJIsPosition := OcpJIsWithin(Value, 0.0, Period);
ELSE
	OcpJIsPosition := OcpJIsWithin(Value, -Farthest, Farthest);
END_IF;
END_FUNCTION
FUNCTION OcpJInPeriod : LREAL (* Internal: the same place; on an endless axis from 0 up to but without the period *)
VAR_INPUT
	Position : LREAL; (* Less than one period outside that range *)
	Period : LREAL; (* 0 unless the axis is endless *)
END_VAR
IF Period > 0.0 AND Position < 0.0 THEN
	(* Just below zero, the sum rounds to the period itself. *)
	OcpJInPeriod := SEL(Position + Period < Period, 0.0, Position + Period);
ELSIF Position >= Period THEN
	OcpJInPeriod := Position - Period;
ELSE
	OcpJInPeriod := Position;
END_IF;
END_FUNCTION
FUNCTION OcpJShorterWay : LREAL (* Internal: how far an axis moves. Half a turn of an endless one goes forwards. *)
VAR_INPUT
	Origin : LREAL; (* Within the period, if there is one *)
	Target : LREAL; (* Likewise *)
	Period : LREAL; (* 0 unless the axis is endless *)
END_VAR
VAR
	Way : LREAL; (* Without passing zero *)
END_VAR
Way := Target - Origin;
IF Way > 0.5 * Period THEN
	Way := Way - Period;
ELSIF Way <= -0.5 * Period THEN
	Way := Way + Period;
END_IF;
OcpJShorterWay := Way;
END_FUNCTION
