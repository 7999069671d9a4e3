{#- What the blocks for one axis and for several do around their Mover. -#}

{%- macro all(output) -%}
{% for link in links %}Link{{ link.number }}.{{ output }}{% if !loop.last %} AND {% endif %}{% endfor %}
{%- endmacro -%}

{%- macro any(output) -%}
{% for link in links %}Link{{ link.number }}.{{ output }}{% if !loop.last %} OR {% endif %}{% endfor %}
{%- endmacro -%}

{%- macro variables() -%}
SelfTest : OcpJSelfTest; (* Must pass before an axis is taken *)
{%- for link in links %}
	Link{{ link.number }} : OcpJAxisLink; (* Takes Axis{{ link.number }}, and lets it go *)
{%- endfor %}
	ExecuteGate : OcpJAxisGate; (* Keeps a command from before a fault from starting a move after it *)
	Tested : DINT; (* OCPJ_FINGERPRINT as the self-test last ran. An online change makes it another. *)
	IsTaking : BOOL; (* Mover is enabled in this cycle *)
	MayGoOn : BOOL; (* The self-test holds for this library{% if links.len() > 1 %}, and no axis has dropped out{% endif %} *)
	IsOpen : BOOL; (* Commands are taken in this cycle. Otherwise Mover halts. *)
	WasCutShort : BOOL; (* The newest command ended because Ready fell *)
{%- endmacro -%}

{%- macro before_mover() -%}
(* The self-test waits while Mover is enabled, so that no call does the work of both. *)
IF NOT Mover.Valid THEN
	SelfTest();
	Tested := OCPJ_FINGERPRINT;
{%- for link in links %}
	Link{{ link.number }}.Limits.Stroke := {{ link.stroke }};
{%- if is_endless %}
	Link{{ link.number }}.Limits.Period := {{ link.period }};
{%- endif %}
{%- if adapter == Adapter::Softmotion %}
	Link{{ link.number }}.Limits.Acceleration := {{ link.acceleration }};
	Link{{ link.number }}.Limits.Jerk := {{ link.jerk }};
{%- endif %}
{%- endfor %}
END_IF;
FailedCase := SelfTest.FailedCase;
IsTaking := Enable AND SelfTest.Passed AND {{ all("IsPrepared") }};
MayGoOn := SelfTest.Passed AND Tested = OCPJ_FINGERPRINT{% if links.len() > 1 %} AND (IsTaking OR ({{ all("IsHeld") }})){% endif %};
IsOpen := Ready AND Enable AND MayGoOn;
ExecuteGate(Request := Execute, IsOpen := IsOpen);
{%- endmacro -%}

{%- macro after_mover() -%}
(* After Mover, so that a setpoint leaves in the same cycle. A fault shows until the axis is back and the command that it ended is withdrawn. *)
{%- for link in links %}
Link{{ link.number }}(Axis := Axis{{ link.number }}, Enable := Enable, {% if !knows_homing %}IsHomed := IsHomed{{ link.element }}, {% endif %}Scale := Scale{{ link.element }},
	IsTested := SelfTest.Done, HasPassed := SelfTest.Passed, IsTaking := IsTaking, IsRefused := NOT Mover.Valid{% if links.len() > 1 %} AND Mover.ErrorAxis = {{ link.number }}{% endif %},
	MayGoOn := MayGoOn, ClearsFault := IsOpen AND (ExecuteGate.Passes OR NOT Execute), Valid := Mover.Valid, Moving := Mover.Moving,
	SetPosition := Mover.SetPosition{{ link.element }}, SetVelocity := Mover.SetVelocity{{ link.element }}, SetAcceleration := Mover.SetAcceleration{{ link.element }});
{%- endfor %}

Ready := {{ all("State = OCPJ_AXIS_READY") }};
WasCutShort := (WasCutShort AND Execute) OR (NOT Ready AND (Busy OR Mover.Busy));
{%- if links.len() > 1 %}
ErrorAxis := 0;
{%- endif %}
{%- for link in links %}
{% if !loop.first %}ELS{% endif %}IF Link{{ link.number }}.Fault <> OCPJ_NO_ERROR THEN
	ErrorID := Link{{ link.number }}.Fault;
{%- if links.len() > 1 %}
	ErrorAxis := {{ link.number }};
{%- endif %}
{%- endfor %}
ELSIF ExecuteGate.IsRefused THEN
	ErrorID := OCPJ_ERROR_NOT_READY;
ELSE
	ErrorID := SEL(Ready, OCPJ_NO_ERROR, Mover.ErrorID);
{%- if links.len() > 1 %}
	ErrorAxis := SEL(Ready, 0, Mover.ErrorAxis);
{%- endif %}
END_IF;
Error := ErrorID <> OCPJ_NO_ERROR;
Busy := Ready AND Mover.Busy;
Done := Ready AND Mover.Done;
CommandAborted := NOT Error AND (WasCutShort OR (Ready AND Mover.CommandAborted));
Moving := Mover.Moving;
RemainingTime := Mover.RemainingTime;
{%- for link in links %}
SetPosition{{ link.element }} := Mover.SetPosition{{ link.element }};
SetVelocity{{ link.element }} := Mover.SetVelocity{{ link.element }};
SetAcceleration{{ link.element }} := Mover.SetAcceleration{{ link.element }};
{%- endfor %}
{%- endmacro -%}
