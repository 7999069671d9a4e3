TYPE
	OcpJAxisMappingType : STRUCT (* Internal: how the library's positions become the axis's *)
		Scale : LREAL; (* Axis units in one of the library's *)
		Position : LREAL; (* The library's: at first the start, then the last setpoint *)
{%- if is_endless %}
		Period : LREAL; (* The library's, or 0 if the axis is not endless *)
		Wraps : BOOL; (* The axis wraps its position as the library does *)
		Turns : LREAL; (* Else, the whole periods that its position holds *)
{%- endif %}
	END_STRUCT;
END_TYPE
FUNCTION OcpJAxisMap : DINT (* Internal: sets up the mapping for an axis at rest; returns the ErrorID *)
VAR_INPUT
	Scale : LREAL; (* As the user gave it *)
	Position : LREAL; (* Where the axis stands [axis units] *)
{%- if is_endless %}
	Period : LREAL; (* The axis's own, or 0 [axis units] *)
	OwnPeriod : LREAL; (* The library's, or 0 *)
{%- endif %}
END_VAR
VAR_IN_OUT
	Mapping : OcpJAxisMappingType; (* Complete only without an error *)
END_VAR
IF NOT OcpJIsWithin(Scale, 1.0E-12, 1.0E12) THEN
	OcpJAxisMap := OCPJ_ERROR_SCALE;
	RETURN;
ELSIF NOT OcpJIsWithin(Position, -OCPJ_AXIS_REACH, OCPJ_AXIS_REACH) THEN
	OcpJAxisMap := OCPJ_ERROR_AXIS_REACH;
	RETURN;
END_IF;
Mapping.Scale := Scale;
Mapping.Position := Position / Scale;
{%- if is_endless %}
Mapping.Period := OwnPeriod;
IF OwnPeriod = 0.0 THEN
	OcpJAxisMap := OCPJ_NO_ERROR;
	RETURN;
END_IF;

(* With any other period, the axis would jump at the wrap. A REAL may have rounded it. *)
Mapping.Wraps := OcpJIsWithin(Period, 0.9999998 * Mapping.Period * Scale, 1.0000002 * Mapping.Period * Scale);
IF NOT Mapping.Wraps AND NOT OcpJIsWithin(Period, -1.0E-30, 1.0E-30) THEN
	OcpJAxisMap := OCPJ_ERROR_AXIS_PERIOD;
	RETURN;
ELSIF ABS(Mapping.Position) > 2.0E9 * Mapping.Period THEN
	OcpJAxisMap := OCPJ_ERROR_AXIS_REACH;
	RETURN;
END_IF;

Mapping.Turns := DINT_TO_LREAL(LREAL_TO_DINT(Mapping.Position / Mapping.Period));
Mapping.Position := Mapping.Position - Mapping.Turns * Mapping.Period;
(* A position so little below 0 that it would become the period itself stays at 0. *)
IF Mapping.Position + Mapping.Period < Mapping.Period THEN
	Mapping.Position := Mapping.Position + Mapping.Period;
	Mapping.Turns := Mapping.Turns - 1.0;
END_IF;
Mapping.Position := MAX(Mapping.Position, 0.0);
{%- endif %}
OcpJAxisMap := OCPJ_NO_ERROR;
END_FUNCTION
FUNCTION OcpJAxisPosition : LREAL (* Internal: this cycle's setpoint as the axis takes it [axis units] *)
VAR_INPUT
	SetPosition : LREAL; (* In the library's unit *)
{%- if is_endless %}
	SetVelocity : LREAL; (* Of the same cycle *)
{%- endif %}
END_VAR
VAR_IN_OUT
	Mapping : OcpJAxisMappingType; (* As OcpJAxisMap has set it up *)
END_VAR
{%- if is_endless %}
IF Mapping.Period = 0.0 THEN
	OcpJAxisPosition := SetPosition * Mapping.Scale;
ELSIF Mapping.Wraps THEN
	(* Scaling can round a position up to the period, which is 0 again. *)
	OcpJAxisPosition := SEL(SetPosition * Mapping.Scale < Mapping.Period * Mapping.Scale, 0.0, SetPosition * Mapping.Scale);
ELSE
	(* Whatever of the step the velocity does not explain is a wrap. *)
	Mapping.Turns := Mapping.Turns
		+ DINT_TO_LREAL(LREAL_TO_DINT((Mapping.Position + SetVelocity * OCPJ_CYCLE_TIME - SetPosition) / Mapping.Period));
	OcpJAxisPosition := (Mapping.Turns * Mapping.Period + SetPosition) * Mapping.Scale;
END_IF;
{%- else %}
OcpJAxisPosition := SetPosition * Mapping.Scale;
{%- endif %}
Mapping.Position := SetPosition;
END_FUNCTION
