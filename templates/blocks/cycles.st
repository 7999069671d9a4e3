FUNCTION OcpJCycles : LREAL (* Internal: a time in whole cycles, rounded up *)
VAR_INPUT
	Duration : LREAL; (* [s] *)
END_VAR
VAR
	Exact : LREAL; (* Not rounded *)
	Nearest : LREAL; (* A whole number, as far as a DINT holds it *)
END_VAR
Exact := MAX(0.0, Duration - OCPJ_END_TOLERANCE) / OCPJ_CYCLE_TIME;
Nearest := DINT_TO_LREAL(LREAL_TO_DINT(MIN(Exact, 1.0E9)));
OcpJCycles := SEL(Nearest < Exact, Nearest, MAX(Nearest + 1.0, Exact));
END_FUNCTION
