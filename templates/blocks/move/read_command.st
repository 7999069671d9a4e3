FUNCTION OcpJReadCommand : DINT (* Internal: checks a command and turns it into a job; returns the ErrorID *)
VAR_INPUT
	StartPosition : LREAL; (* Where the axis will stand when this move starts [{{ unit }}] *)
	Target : LREAL; (* As given to OcpJMove *)
	Velocity : LREAL; (* As given to OcpJMove *)
	Acceleration : LREAL; (* As given to OcpJMove *)
	Frequency : LREAL; (* As given to OcpJMove *)
END_VAR
VAR_IN_OUT
	Job : OcpJJobType; (* Complete only without an error *)
END_VAR
VAR
	ChosenFrequency : LREAL; (* [Hz] *)
END_VAR
IF NOT OcpJIsWithin(Target, -OCPJ_MAX_POSITION, OCPJ_MAX_POSITION) THEN
	OcpJReadCommand := OCPJ_ERROR_TARGET;
	RETURN;
END_IF;

Job.StartPosition := StartPosition;
Job.Target := Target;
Job.Distance := ABS(Target - StartPosition);
Job.Velocity := OcpJSetting(Velocity, OCPJ_MAX_VELOCITY, OCPJ_LOWEST_SHARE, 1.0);
Job.Acceleration := OcpJSetting(Acceleration, OCPJ_MAX_ACCELERATION, OCPJ_LOWEST_SHARE, 1.0);
ChosenFrequency := OcpJSetting(Frequency, OCPJ_FREQUENCY, 0.5, 2.0);
Job.Omega := OCPJ_TWO_PI * ChosenFrequency;
Job.IsChanged := Job.Velocity <> OCPJ_MAX_VELOCITY OR Job.Acceleration <> OCPJ_MAX_ACCELERATION OR ChosenFrequency <> OCPJ_FREQUENCY;

IF Job.Distance > OCPJ_STROKE * OCPJ_INPUT_SLACK THEN
	OcpJReadCommand := OCPJ_ERROR_STROKE;
ELSIF Job.Velocity = 0.0 THEN
	OcpJReadCommand := OCPJ_ERROR_VELOCITY;
ELSIF Job.Acceleration = 0.0 THEN
	OcpJReadCommand := OCPJ_ERROR_ACCELERATION;
ELSIF ChosenFrequency = 0.0 THEN
	OcpJReadCommand := OCPJ_ERROR_FREQUENCY;
{%- if limits_are_fixed %}
ELSIF Job.IsChanged THEN
	OcpJReadCommand := OCPJ_ERROR_FIXED_LIMITS;
{%- endif %}
ELSE
	OcpJReadCommand := OCPJ_NO_ERROR;
END_IF;
END_FUNCTION
