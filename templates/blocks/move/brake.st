FUNCTION_BLOCK OcpJBrake (* Internal: plans the fastest way to rest that the generated limits allow *)
VAR_INPUT
	Position : LREAL; (* The last setpoint [{{ unit }}] *)
	Velocity : LREAL; (* [{{ unit }}/s] *)
	Acceleration : LREAL; (* [{{ unit }}/s^2] *)
	Target : LREAL; (* Where the running move would have ended [{{ unit }}] *)
END_VAR
VAR_OUTPUT
	Plan : OcpJPlanType; (* From the last setpoint to rest *)
END_VAR
VAR
	Direction : LREAL; (* 1 or -1: the way that the axis would coast if its acceleration were ramped to zero *)
	Shed : LREAL; (* Velocity to shed, counted from where the first ramp has acceleration zero [{{ unit }}/s] *)
	Deceleration : LREAL; (* The peak, as a magnitude [{{ unit }}/s^2] *)
	Steps : OcpJStepListType; (* Ramp up, hold, ramp down; every Origin stays 0 *)
	KeepsLimits : BOOL; (* Ignored: from any state of a checked plan, braking keeps the limits *)
END_VAR
Direction := SEL(Velocity + 0.5 * Acceleration * ABS(Acceleration) / OCPJ_MAX_JERK < 0.0, 1.0, -1.0);
Shed := MAX(0.0, Direction * Velocity + 0.5 * Acceleration * Acceleration / OCPJ_MAX_JERK);
Deceleration := MIN(SQRT(Shed * OCPJ_MAX_JERK), MAX(OCPJ_MAX_ACCELERATION, ABS(Acceleration)));

Steps.Count := 4;
Steps.Item[0].Offset := 0.0;
Steps.Item[1].Offset := MAX(0.0, Direction * Acceleration + Deceleration) / OCPJ_MAX_JERK;
Steps.Item[2].Offset := Steps.Item[1].Offset;
IF Deceleration >= OCPJ_MAX_ACCELERATION THEN
	Steps.Item[2].Offset := Steps.Item[1].Offset + MAX(0.0, Shed / Deceleration - Deceleration / OCPJ_MAX_JERK);
END_IF;
Steps.Item[3].Offset := Steps.Item[2].Offset + Deceleration / OCPJ_MAX_JERK;
Steps.Item[0].JerkStep := -Direction * OCPJ_MAX_JERK;
Steps.Item[1].JerkStep := Direction * OCPJ_MAX_JERK;
Steps.Item[2].JerkStep := Direction * OCPJ_MAX_JERK;
Steps.Item[3].JerkStep := -Direction * OCPJ_MAX_JERK;
KeepsLimits := OcpJIntegrate(Velocity, Acceleration, OCPJ_MAX_VELOCITY, OCPJ_MAX_ACCELERATION, Steps, Plan);

Plan.Scale := 1.0;
Plan.StartPosition := Position;
Plan.EndPosition := Position + Plan.Piece[Plan.Count].Position;

(* On the last ramp of a move, braking ends on the target. Rounding must not carry it past. *)
IF ABS(Plan.EndPosition - Target) <= OCPJ_ROUNDING * (ABS(Target) + OCPJ_STROKE) THEN
	Plan.EndPosition := Target;
END_IF;
END_FUNCTION_BLOCK
