{%- import "adapter/sequence.st" as sequence -%}
FUNCTION_BLOCK OcpJAxis (* Drives an axis with moves that leave the frame at rest. Call it once in every cycle of the axis's task. *)
{% include "adapter/axis-variable.st" %}
VAR_INPUT
	Enable : BOOL; (* Takes the axis once it is powered, homed and at rest. FALSE acts as Halt, then lets it go. No safety function. *)
{%- if !knows_homing %}
	IsHomed : BOOL; (* Your program has homed the axis, which cannot tell that itself *)
{%- endif %}
	Scale : LREAL := 1.0; (* The axis's units in one {{ unit }}. Read as the axis is taken. *)
	Execute : BOOL; (* As in OcpJMove, but only an edge while Ready counts *)
	Target : LREAL; (* As in OcpJMove [{{ unit }}] *)
	Velocity : LREAL; (* As in OcpJMove [{{ unit }}/s] *)
	Acceleration : LREAL; (* As in OcpJMove [{{ unit }}/s^2] *)
	Frequency : LREAL; (* As in OcpJMove [Hz] *)
	Stop : BOOL; (* As in OcpJMove{% if adapter == Adapter::TwincatNc %}. Stop the axis here: the NC refuses MC_Stop while this block drives it.{% endif %} *)
	Interrupt : BOOL; (* As in OcpJMove *)
	ContinuousUpdate : BOOL; (* As in OcpJMove *)
	Halt : BOOL; (* As in OcpJMove *)
	JogPositive : BOOL; (* As in OcpJMove, but it must rise while Ready *)
	JogNegative : BOOL; (* As in OcpJMove, but it must rise while Ready *)
	Override : LREAL := 1.0; (* As in OcpJMove *)
	MinimumDuration : LREAL; (* As in OcpJMove [s] *)
	Direction : DINT; (* As in OcpJMove *)
	Relative : BOOL; (* As in OcpJMove *)
END_VAR
VAR_OUTPUT
	Ready : BOOL; (* The axis follows, and commands are taken *)
	State : DINT; (* One of the OCPJ_AXIS constants: what the block waits for *)
	SetPosition : LREAL; (* As in OcpJMove; it keeps its value while the axis does not follow [{{ unit }}] *)
	SetVelocity : LREAL; (* [{{ unit }}/s] *)
	SetAcceleration : LREAL; (* [{{ unit }}/s^2] *)
	Moving : BOOL; (* As in OcpJMove *)
	Busy : BOOL; (* As in OcpJMove *)
	Done : BOOL; (* As in OcpJMove *)
	CommandAborted : BOOL; (* As in OcpJMove, or the block has lost or let go of the axis *)
	Error : BOOL; (* ErrorID tells why *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or one of the OCPJ_ERROR constants *)
	RemainingTime : LREAL; (* As in OcpJMove [s] *)
	EndPosition : LREAL; (* As in OcpJMove [{{ unit }}] *)
	VendorErrorID : DINT; (* The vendor's number for the last OCPJ_ERROR_DRIVE, or 0. It stays until Enable rises again. *)
	FailedCase : DINT; (* As in OcpJSelfTest *)
	Replanning : BOOL; (* As in OcpJMove *)
END_VAR
VAR
	Mover : OcpJMove; (* Gives the setpoints *)
	{{ sequence::variables() }}
	PositiveGate : OcpJAxisGate; (* As ExecuteGate, for a jog *)
	NegativeGate : OcpJAxisGate; (* Likewise *)
END_VAR
{{ sequence::before_mover() }}
PositiveGate(Request := JogPositive, IsOpen := IsOpen);
NegativeGate(Request := JogNegative, IsOpen := IsOpen);

(* A jog input that may start nothing still halts the other one. *)
Mover(
	Enable := IsTaking OR Link.NeedsSetpoints,
	StartPosition := Link.StartPosition,
	CycleTime := 0.0,
	Execute := ExecuteGate.Passes,
	Target := Target,
	Velocity := Velocity,
	Acceleration := Acceleration,
	Frequency := Frequency,
	Stop := Stop,
	Interrupt := Interrupt,
	ContinuousUpdate := ContinuousUpdate,
	Halt := Halt OR NOT IsOpen,
	JogPositive := JogPositive AND (PositiveGate.Passes OR NegativeGate.Passes),
	JogNegative := JogNegative AND (PositiveGate.Passes OR NegativeGate.Passes),
	Override := Override,
	MinimumDuration := MinimumDuration,
	Direction := Direction,
	Relative := Relative);

{{ sequence::after_mover() }}
State := Link.State;
VendorErrorID := Link.VendorErrorID;
EndPosition := Mover.EndPosition;
Replanning := Mover.Replanning;
END_FUNCTION_BLOCK
