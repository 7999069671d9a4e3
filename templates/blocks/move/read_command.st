VAR CONSTANT
	OCPJ_LONGEST_DURATION : LREAL := {{ motion.longest_duration }}; (* The highest MinimumDuration [s] *)
END_VAR
FUNCTION OcpJReadLimits : DINT (* Internal: checks the limits and the frequency of a command or a jog; returns the ErrorID *)
VAR_INPUT
	Velocity : LREAL; (* As given to OcpJMove *)
	Acceleration : LREAL; (* As given to OcpJMove *)
	Frequency : LREAL; (* As given to OcpJMove *)
END_VAR
VAR_IN_OUT
	Command : OcpJGoalType; (* Gets them *)
END_VAR
Command.Velocity := OcpJSetting(Velocity, OCPJ_MAX_VELOCITY, OCPJ_LOWEST_SHARE, 1.0);
Command.Acceleration := OcpJSetting(Acceleration, OCPJ_MAX_ACCELERATION, OCPJ_LOWEST_SHARE, 1.0);
Command.HaltAcceleration := Command.Acceleration;
Command.GentleVelocity := OCPJ_NEVER;
Command.Omega := OCPJ_TWO_PI * OcpJSetting(Frequency, OCPJ_FREQUENCY, 0.5, 2.0);
IF Command.Velocity = 0.0 THEN
	OcpJReadLimits := OCPJ_ERROR_VELOCITY;
ELSIF Command.Acceleration = 0.0 THEN
	OcpJReadLimits := OCPJ_ERROR_ACCELERATION;
ELSIF Command.Omega = 0.0 THEN
	OcpJReadLimits := OCPJ_ERROR_FREQUENCY;
ELSE
	OcpJReadLimits := OCPJ_NO_ERROR;
END_IF;
END_FUNCTION
FUNCTION OcpJReadTarget : DINT (* Internal: checks where a command leads and when it may arrive; returns the ErrorID *)
VAR_INPUT
	StartPosition : LREAL; (* Where the axis will be when this command takes over [{{ unit }}] *)
	Target : LREAL; (* As given to OcpJMove *)
	Direction : DINT; (* As given to OcpJMove *)
	MinimumDuration : LREAL; (* As given to OcpJMove *)
END_VAR
VAR_IN_OUT
	Command : OcpJGoalType; (* With its HasOpenStart; gets them *)
END_VAR
{%- if motion.period.is_some() %}
IF NOT OcpJIsWithin(Target, 0.0, OCPJ_PERIOD) THEN
	OcpJReadTarget := OCPJ_ERROR_TARGET;
{%- else %}
IF NOT OcpJIsWithin(Target, -OCPJ_MAX_POSITION, OCPJ_MAX_POSITION) THEN
	OcpJReadTarget := OCPJ_ERROR_TARGET;
ELSIF Target < OCPJ_LOWEST_POSITION OR Target > OCPJ_HIGHEST_POSITION THEN
	OcpJReadTarget := OCPJ_ERROR_TRAVEL;
{%- endif %}
ELSIF Direction < -1 OR Direction > 1 THEN
	OcpJReadTarget := OCPJ_ERROR_DIRECTION;
ELSIF NOT OcpJIsWithin(MinimumDuration, 0.0, OCPJ_LONGEST_DURATION) THEN
	OcpJReadTarget := OCPJ_ERROR_DURATION;
ELSE
{%- if motion.period.is_some() %}
	Command.WrappedTarget := OcpJWrap(Target);
	Command.Direction := Direction;
	Command.Target := OcpJUnwrap(StartPosition, Command);
{%- else %}
	Command.Target := Target;
{%- endif %}
	Command.DueCycles := 0.0;
	IF MinimumDuration > 0.0 THEN
		(* The cycle of the edge counts too. *)
		Command.DueCycles := OcpJCycles(MinimumDuration) + 1.0;
	END_IF;
	OcpJReadTarget := SEL(Command.HasOpenStart OR ABS(Command.Target - StartPosition) <= OCPJ_STROKE * OCPJ_INPUT_SLACK,
		OCPJ_ERROR_STROKE, OCPJ_NO_ERROR);
END_IF;
END_FUNCTION
