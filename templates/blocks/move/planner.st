{% block helpers %}{% endblock %}
FUNCTION_BLOCK OcpJPlanner (* Internal: {% block purpose %}{% endblock %} *)
VAR_INPUT
	Restart : BOOL; (* The job is new *)
	Job : OcpJJobType; (* The move to plan *)
END_VAR
VAR_OUTPUT
	IsReady : BOOL; (* Plan has passed its check and may run *)
	IsShaped : BOOL; (* With IsReady: there is no Plan, and the S-curve through the zero-vibration shaper is to run *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or OCPJ_ERROR_NO_PLAN *)
	Plan : OcpJPlanType; (* The move *)
END_VAR
VAR
{%- block variables %}{% endblock %}
END_VAR
ErrorID := OCPJ_NO_ERROR;
IsShaped := FALSE;
Plan.StartPosition := Job.StartPosition;
Plan.EndPosition := Job.Target;
IsReady := Job.Distance <= OCPJ_NEGLIGIBLE_DISTANCE;
IF IsReady THEN
	Plan.Duration := 0.0;
	Plan.Count := 0;
	Plan.Cruise := 0;
	RETURN;
END_IF;
{% block body %}{% endblock %}

IF NOT IsReady THEN
	ErrorID := OCPJ_ERROR_NO_PLAN;
END_IF;
END_FUNCTION_BLOCK
