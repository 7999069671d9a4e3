FUNCTION_BLOCK OcpJAxisFollower (* Internal: hands the setpoints to the vendor's blocks *)
{% include "adapter/axis-variable.st" %}
VAR_INPUT
	Follow : BOOL; (* The axis is to follow. This only rises while IsReleased. *)
	Position : LREAL; (* [axis units] *)
	Velocity : LREAL; (* For a vendor that takes it [axis units/s] *)
	Acceleration : LREAL; (* For a vendor that takes it [axis units/s^2] *)
{%- if adapter == Adapter::Softmotion %}
	Deceleration : LREAL; (* For the command that ends the following [axis units/s^2] *)
	Jerk : LREAL; (* Likewise [axis units/s^3] *)
{%- endif %}
END_VAR
VAR_OUTPUT
	IsFollowing : BOOL; (* The axis takes the setpoints *)
	IsAborted : BOOL; (* Another command has taken the axis *)
	IsReleased : BOOL; (* The vendor's blocks have let go of the axis *)
	Error : BOOL; (* The axis cannot follow *)
	ErrorID : DINT; (* The vendor's number for that *)
END_VAR
