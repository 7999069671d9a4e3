FUNCTION_BLOCK OcpJAxisReader (* Internal: asks the vendor's blocks how the axis is *)
{% include "adapter/axis-variable.st" %}
VAR_INPUT
	Enable : BOOL; (* FALSE also clears the errors of the vendor's blocks *)
END_VAR
VAR_OUTPUT
	IsPowered : BOOL; (* The controller is on, and the axis has no error *)
{%- if knows_homing %}
	IsHomed : BOOL; (* The axis knows where it is *)
{%- endif %}
	IsStanding : BOOL; (* No command moves the axis, and Position and Period are valid *)
	Position : LREAL; (* The set position [axis units] *)
	Period : LREAL; (* 0 if the axis takes positions that do not wrap; only read for an endless axis [axis units] *)
	CycleTime : LREAL; (* Of this task, or 0 if it is not known [s] *)
	ErrorID : DINT; (* The vendor's number if reading has failed, else 0 *)
END_VAR
