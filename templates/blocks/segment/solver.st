VAR CONSTANT
	OCPJ_SMALL_ANGLE : LREAL := {{ series.end }}; (* Below this, a segment comes from a series [rad] *)
	OCPJ_SMALL_GAP : ARRAY[0..3] OF LREAL := {{ series.gap }}; (* Gap over the angle's cube root, by rising powers of that root *)
	OCPJ_SMALL_WIDTH : ARRAY[0..3] OF LREAL := {{ series.width }}; (* The same for the width *)
{%- block constants %}{% endblock %}
END_VAR
FUNCTION_BLOCK OcpJSolver (* Internal: where a jerk segment needs negative jerk, in radians of the frame's ringing *)
VAR_INPUT
	Angle : LREAL; (* How long a plain ramp to the acceleration would take; above 0 [rad] *)
{%- if several_sections %}
	OneSection : BOOL; (* Use a single section, even where more would be faster *)
{%- endif %}
{%- block inputs %}{% endblock %}
END_VAR
VAR_OUTPUT
	LastSection : DINT; (* Highest index in use; the middles of the sections lie one period apart *)
	Width : ARRAY[0..OCPJ_LAST_SECTION] OF LREAL; (* Width of each section, counted back from the end [rad] *)
	TotalWidth : LREAL; (* The segment lasts Angle + 2 * TotalWidth [rad] *)
	Gap : LREAL; (* From the end of section 0 to the end of the segment [rad] *)
END_VAR
VAR
	Root : LREAL; (* Cube root of Angle *)
{%- block variables %}{% endblock %}
END_VAR
(* A short segment grows with the cube root of its angle, and is too fine for REAL. *)
IF Angle < OCPJ_SMALL_ANGLE THEN
	Root := 0.0;
	IF Angle > 0.0 THEN
		Root := EXP(LN(Angle) / 3.0);
	END_IF;
	Gap := Root * (OCPJ_SMALL_GAP[0] + Root * (OCPJ_SMALL_GAP[1] + Root * (OCPJ_SMALL_GAP[2] + Root * OCPJ_SMALL_GAP[3])));
	TotalWidth := Root * (OCPJ_SMALL_WIDTH[0] + Root * (OCPJ_SMALL_WIDTH[1] + Root * (OCPJ_SMALL_WIDTH[2] + Root * OCPJ_SMALL_WIDTH[3])));
	Width[0] := TotalWidth;
	LastSection := 0;
	RETURN;
END_IF;
{% block body %}{% endblock %}
END_FUNCTION_BLOCK
