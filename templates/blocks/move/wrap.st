{%- if let Some(period) = motion.period -%}
VAR CONSTANT
	OCPJ_PERIOD : LREAL := {{ period }}; (* The position repeats after this [{{ unit }}] *)
END_VAR
FUNCTION OcpJWrap : LREAL (* Internal: the same place, from 0 up to but without the period [{{ unit }}] *)
VAR_INPUT
	Position : LREAL; (* Some thousand periods from zero at most [{{ unit }}] *)
END_VAR
VAR
	Wrapped : LREAL; (* [{{ unit }}] *)
END_VAR
Wrapped := Position;
IF Wrapped < 0.0 OR Wrapped >= OCPJ_PERIOD THEN
	Wrapped := Wrapped - OCPJ_PERIOD * DINT_TO_LREAL(LREAL_TO_DINT(Wrapped / OCPJ_PERIOD));
	IF Wrapped < 0.0 THEN
		(* Just below zero, the sum rounds to the period itself. *)
		Wrapped := SEL(Wrapped + OCPJ_PERIOD < OCPJ_PERIOD, 0.0, Wrapped + OCPJ_PERIOD);
	END_IF;
END_IF;
OcpJWrap := Wrapped;
END_FUNCTION
FUNCTION OcpJUnwrap : LREAL (* Internal: a command's target in the turn that its Direction or its Distance asks for [{{ unit }}] *)
VAR_INPUT
	StartPosition : LREAL; (* In any turn [{{ unit }}] *)
	Command : OcpJGoalType; (* With its WrappedTarget *)
END_VAR
VAR
	Wrapped : LREAL; (* StartPosition within its turn [{{ unit }}] *)
	Way : LREAL; (* To the target within that turn [{{ unit }}] *)
	Turn : LREAL; (* Where the target's turn starts [{{ unit }}] *)
END_VAR
Wrapped := OcpJWrap(StartPosition);
Way := Command.WrappedTarget - Wrapped;
Turn := StartPosition - Wrapped;
IF Command.IsRelative THEN
	Turn := Turn + OCPJ_PERIOD * DINT_TO_LREAL(LREAL_TO_DINT((Command.Distance - Way) / OCPJ_PERIOD));
ELSIF (Command.Direction = 1 AND Way < 0.0) OR (Command.Direction = 0 AND Way <= -0.5 * OCPJ_PERIOD) THEN
	Turn := Turn + OCPJ_PERIOD;
ELSIF (Command.Direction = -1 AND Way > 0.0) OR (Command.Direction = 0 AND Way > 0.5 * OCPJ_PERIOD) THEN
	Turn := Turn - OCPJ_PERIOD;
END_IF;
OcpJUnwrap := Turn + Command.WrappedTarget;
END_FUNCTION
{%- endif %}
