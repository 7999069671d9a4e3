{%- if motion.period.is_none() -%}
VAR CONSTANT
	OCPJ_SUM_ROUNDING : LREAL := 1.0E-9; (* A sum of distances that passes an end of travel by no more ends there [OCPJ_STROKE] *)
END_VAR
{%- endif %}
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
	Command : OcpJGoalType; (* With its HasOpenStart and IsRelative; gets them *)
END_VAR
{%- if motion.period.is_some() %}
IF NOT OcpJIsWithin(Target, SEL(Command.IsRelative, 0.0, -OCPJ_MAX_POSITION), SEL(Command.IsRelative, OCPJ_PERIOD, OCPJ_MAX_POSITION)) THEN
	OcpJReadTarget := OCPJ_ERROR_TARGET;
{%- else %}
IF NOT OcpJIsWithin(Target, -OCPJ_MAX_POSITION, OCPJ_MAX_POSITION) THEN
	OcpJReadTarget := OCPJ_ERROR_TARGET;
ELSIF NOT Command.IsRelative AND (Target < OCPJ_LOWEST_POSITION OR Target > OCPJ_HIGHEST_POSITION) THEN
	OcpJReadTarget := OCPJ_ERROR_TRAVEL;
{%- endif %}
ELSIF NOT Command.IsRelative AND (Direction < -1 OR Direction > 1) THEN
	OcpJReadTarget := OCPJ_ERROR_DIRECTION;
ELSIF NOT OcpJIsWithin(MinimumDuration, 0.0, OCPJ_LONGEST_DURATION) THEN
	OcpJReadTarget := OCPJ_ERROR_DURATION;
ELSE
	Command.DueCycles := 0.0;
	IF MinimumDuration > 0.0 THEN
		(* The cycle of the edge counts too. *)
		Command.DueCycles := OcpJCycles(MinimumDuration) + 1.0;
	END_IF;
	IF Command.IsRelative THEN
		Command.Distance := Target;
	ELSE
{%- if motion.period.is_some() %}
		Command.WrappedTarget := OcpJWrap(Target);
		Command.Direction := Direction;
		Command.Target := OcpJUnwrap(StartPosition, Command);
{%- else %}
		Command.Target := Target;
{%- endif %}
		Command.Distance := Command.Target - StartPosition;
	END_IF;
	OcpJReadTarget := SEL(Command.HasOpenStart OR ABS(Command.Distance) <= OCPJ_STROKE * OCPJ_INPUT_SLACK, OCPJ_ERROR_STROKE, OCPJ_NO_ERROR);
END_IF;
END_FUNCTION
FUNCTION OcpJPlace : DINT (* Internal: gives a relative command its target; returns the ErrorID *)
VAR_INPUT
	Origin : LREAL; (* From where its distance counts [{{ unit }}] *)
{%- if motion.period.is_some() %}
	StartPosition : LREAL; (* Where the axis will be when it takes over [{{ unit }}] *)
{%- endif %}
END_VAR
VAR_IN_OUT
	Command : OcpJGoalType; (* With its Distance *)
END_VAR
Command.LacksOrigin := FALSE;
{%- if motion.period.is_some() %}
Command.Target := Origin + Command.Distance;
Command.WrappedTarget := OcpJWrap(Command.Target);
Command.Distance := Command.Target - StartPosition;

(* Interrupts can pile up distances faster than the axis covers them. *)
OcpJPlace := SEL(ABS(Command.Distance) <= 0.25 * OCPJ_HIGHEST_POSITION, OCPJ_ERROR_STROKE, OCPJ_NO_ERROR);
{%- else %}
Command.Target := LIMIT(OCPJ_LOWEST_POSITION, Origin + Command.Distance, OCPJ_HIGHEST_POSITION);
OcpJPlace := SEL(ABS(Origin + Command.Distance - Command.Target) <= OCPJ_SUM_ROUNDING * OCPJ_STROKE, OCPJ_ERROR_TRAVEL, OCPJ_NO_ERROR);
{%- endif %}
END_FUNCTION
