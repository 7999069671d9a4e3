{%- import "adapter/sequence.st" as sequence -%}
FUNCTION_BLOCK OcpJAxes (* Drives all axes of the group with moves that leave the frame at rest. Call it once in every cycle of their task. *)
{%- if let Some(axis_type) = axis_type %}
VAR_IN_OUT
{%- for link in links %}
	Axis{{ link.number }} : {{ axis_type }}; (* The vendor's axis for axis {{ link.number }} *)
{%- endfor %}
END_VAR
{%- endif %}
VAR_INPUT
{%- if axis_type.is_none() %}
{%- for link in links %}
	Axis{{ link.number }} : UDINT; (* The address of the vendor's axis for axis {{ link.number }}, from ADR *)
{%- endfor %}
{%- endif %}
	Enable : BOOL; (* Takes the axes once all are powered, homed and at rest. FALSE acts as Halt, then lets them go. No safety function. *)
{%- if !knows_homing %}
	IsHomed : ARRAY[1..OCPJ_AXES] OF BOOL; (* Your program has homed the axis, which cannot tell that itself *)
{%- endif %}
	Scale : ARRAY[1..OCPJ_AXES] OF LREAL := [{% for link in links %}1.0{% if !loop.last %}, {% endif %}{% endfor %}]; (* Each axis's own units in one of the library's, which are {{ units }}. Read as the axes are taken. *)
	Execute : BOOL; (* As in OcpJ{{ block }}, but only an edge while Ready counts *)
{%- if is_route %}
	Point : ARRAY[1..OCPJ_MOST_POINTS] OF OcpJPointType; (* As in OcpJRoute *)
	PointCount : DINT; (* As in OcpJRoute *)
{%- else %}
	Target : ARRAY[1..OCPJ_AXES] OF LREAL; (* As in OcpJLine [{{ units }}] *)
{%- endif %}
	Stop : BOOL; (* As in OcpJ{{ block }}{% if adapter == Adapter::TwincatNc %}. Stop the axes here: the NC refuses MC_Stop while this block drives them.{% endif %} *)
	Halt : BOOL; (* As in OcpJ{{ block }} *)
	Override : LREAL := 1.0; (* As in OcpJ{{ block }} *)
	MinimumDuration : LREAL; (* As in OcpJ{{ block }} [s] *)
{%- if is_route %}
	Interrupt : BOOL; (* As in OcpJRoute *)
	Frequency : ARRAY[1..OCPJ_AXES] OF LREAL; (* As in OcpJRoute [Hz] *)
{%- endif %}
END_VAR
VAR_OUTPUT
	Ready : BOOL; (* All axes follow, and commands are taken *)
	State : ARRAY[1..OCPJ_AXES] OF DINT; (* One of the OCPJ_AXIS constants: what each axis waits for *)
	SetPosition : ARRAY[1..OCPJ_AXES] OF LREAL; (* As in OcpJ{{ block }}. An axis that has dropped out does not follow it. [{{ units }}] *)
	SetVelocity : ARRAY[1..OCPJ_AXES] OF LREAL; (* [each axis's unit/s] *)
	SetAcceleration : ARRAY[1..OCPJ_AXES] OF LREAL; (* [each axis's unit/s^2] *)
	Moving : BOOL; (* As in OcpJ{{ block }} *)
	Busy : BOOL; (* As in OcpJ{{ block }} *)
	Done : BOOL; (* As in OcpJ{{ block }} *)
	CommandAborted : BOOL; (* As in OcpJ{{ block }}, or the block has lost an axis or let go of all *)
	Error : BOOL; (* ErrorID tells why *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or one of the OCPJ_ERROR constants *)
	RemainingTime : LREAL; (* As in OcpJ{{ block }} [s] *)
	ErrorAxis : DINT; (* The first axis that is the cause of ErrorID, or 0 *)
{%- if is_route %}
	ErrorPoint : DINT; (* As in OcpJRoute *)
	PointsPassed : DINT; (* As in OcpJRoute. It keeps its value once an axis has dropped out, until the axes are taken again. *)
{%- endif %}
	VendorErrorID : DINT; (* The vendor's number for the last OCPJ_ERROR_DRIVE, or 0. It stays until Enable rises again. *)
	FailedCase : DINT; (* As in OcpJSelfTest *)
END_VAR
VAR
	Mover : OcpJ{{ block }}; (* Gives the setpoints *)
	{{ sequence::variables() }}
	Index : DINT; (* Of an axis{% if is_route %} or a point{% endif %} *)
END_VAR
{{ sequence::before_mover() }}

IF IsTaking THEN
{%- for link in links %}
	Mover.StartPosition{{ link.element }} := Link{{ link.number }}.StartPosition;
{%- endfor %}
ELSIF ExecuteGate.Passes AND NOT Mover.Execute THEN
	FOR Index := 1 TO OCPJ_AXES DO
{%- if is_route %}
		Mover.Frequency[Index] := Frequency[Index];
	END_FOR;
	FOR Index := 1 TO OCPJ_MOST_POINTS DO
		Mover.Point[Index] := Point[Index];
{%- else %}
		Mover.Target[Index] := Target[Index];
{%- endif %}
	END_FOR;
END_IF;

(* If one axis drops out, the setpoints halt, and the others follow them until they stand. *)
Mover(Enable := IsTaking OR {{ sequence::any("NeedsSetpoints") }}, CycleTime := 0.0,
	Execute := ExecuteGate.Passes, Stop := Stop, Halt := Halt OR NOT IsOpen, Override := Override, MinimumDuration := MinimumDuration
	{%- if is_route %}, PointCount := PointCount, Interrupt := Interrupt{% endif %});

{{ sequence::after_mover() }}
{%- if is_route %}
ErrorPoint := SEL(Ready AND ErrorID = Mover.ErrorID, 0, Mover.ErrorPoint);
PointsPassed := SEL(Ready, PointsPassed, Mover.PointsPassed);
{%- endif %}
VendorErrorID := 0;
{%- for link in links %}
State{{ link.element }} := SEL(Link{{ link.number }}.IsPrepared, Link{{ link.number }}.State, OCPJ_AXIS_WAITING);
VendorErrorID := SEL(VendorErrorID = 0 OR ErrorAxis = {{ link.number }}, VendorErrorID, Link{{ link.number }}.VendorErrorID);
{%- endfor %}
END_FUNCTION_BLOCK
