VAR CONSTANT
	OCPJ_SHORT_RAMP_TAIL : LREAL := {{ short[0] }}; (* Tail of every held segment whose ramp is no longer than its notch is wide [rad] *)
	OCPJ_SHORT_RAMP_WIDTH : LREAL := {{ short[1] }}; (* Width of that notch [rad] *)
{%- block constants %}{% endblock %}
END_VAR
FUNCTION_BLOCK OcpJHeldSolver (* Internal: the notch that cancels the ringing of a ramp whose level is held, in radians of that ringing *)
VAR_INPUT
	Angle : LREAL; (* How long the ramp takes; above 0 [rad] *)
{%- block inputs %}{% endblock %}
END_VAR
VAR_OUTPUT
	HasNotch : BOOL; (* If not, a segment with one section of negative jerk does not pass its level *)
	Tail : LREAL; (* From the end of the ramp to the end of the segment [rad] *)
	Width : LREAL; (* From where the acceleration starts to fall to where it starts to rise again [rad] *)
END_VAR
VAR
{%- block variables %}{% endblock %}
END_VAR
IF Angle <= OCPJ_SHORT_RAMP_WIDTH THEN
	HasNotch := TRUE;
	Tail := OCPJ_SHORT_RAMP_TAIL;
	Width := OCPJ_SHORT_RAMP_WIDTH;
	RETURN;
END_IF;
{% block body %}{% endblock %}
END_FUNCTION_BLOCK
