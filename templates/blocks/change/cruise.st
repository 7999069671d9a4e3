FUNCTION OcpJCruises : BOOL (* Internal: whether a motion now runs at a constant velocity, with the frame at rest *)
VAR_INPUT
	Newest : DINT; (* The piece in which its last setpoint lies *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* Not changed *)
END_VAR
VAR
	Piece : OcpJPieceType; (* That piece *)
	Before : OcpJPieceType; (* The one before *)
END_VAR
OcpJCruises := Newest = Motion.Plan.Cruise AND Newest > 0;
IF Newest > Motion.FirstShaped THEN
	(* All of the shaper's copies must have reached it. It may have begun in the plan's past. *)
	Piece := Motion.Plan.Piece[Newest];
	Before := Motion.Plan.Piece[Newest - 1];
	OcpJCruises := Piece.Jerk = 0.0 AND Piece.Acceleration = 0.0 AND Piece.Velocity <> 0.0
		AND SEL(Before.Jerk = 0.0 AND Before.Acceleration = 0.0, Piece.StartTime, Before.StartTime) <= Motion.Cycle * OCPJ_CYCLE_TIME - Motion.Delay;
END_IF;
END_FUNCTION
FUNCTION OcpJCanRetune : BOOL (* Internal: whether a motion can now be changed for the frequency of a goal that it serves otherwise *)
{%- if replans %}
VAR_INPUT
	Goal : OcpJGoalType; (* No halt *)
	Speed : LREAL; (* Of the last setpoint [{{ unit }}/s] *)
END_VAR
{%- endif %}
VAR_IN_OUT
	Motion : OcpJMotionType; (* Not changed *)
END_VAR
VAR
	Newest : DINT; (* The piece in which that setpoint lies *)
{%- if replans %}
	Braking : LREAL; (* The time from full speed to rest [s] *)
{%- endif %}
END_VAR
Newest := OcpJPieceAt(Motion.Cycle * OCPJ_CYCLE_TIME, Motion.Cycle >= Motion.ShapedCycle, Motion);
OcpJCanRetune := OcpJCruises(Newest, Motion);
{%- if replans %}

(* A planned move may have no cruise with the frame at rest. A bridge leads to one, if the move is long enough. *)
IF Motion.ShapedCycle = OCPJ_NEVER AND Motion.Plan.Cruise = 0 THEN
	Braking := Goal.Velocity / Goal.Acceleration + Goal.Acceleration / OCPJ_MAX_JERK;
	OcpJCanRetune := Speed >= OCPJ_NEARLY_FULL * Goal.Velocity
		AND (Motion.LastCycle - Motion.Cycle) * OCPJ_CYCLE_TIME > Braking + OCPJ_RETUNING * Motion.Delay;
END_IF;
{%- endif %}
END_FUNCTION
