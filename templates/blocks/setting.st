FUNCTION OcpJSetting : LREAL (* Internal: the value that an optional input selects, or 0 if it is out of range *)
VAR_INPUT
	Value : LREAL; (* The input; 0 selects Generated *)
	Generated : LREAL; (* The value from the machine file *)
	Lowest : LREAL; (* Lowest allowed multiple of Generated *)
	Highest : LREAL; (* Highest allowed multiple of Generated *)
END_VAR
IF NOT OcpJIsWithin(Value, 0.0, Highest * Generated * OCPJ_INPUT_SLACK) THEN
	OcpJSetting := 0.0;
ELSIF Value = 0.0 THEN
	OcpJSetting := Generated;
ELSIF Value < Lowest * Generated / OCPJ_INPUT_SLACK THEN
	OcpJSetting := 0.0;
ELSIF Value >= Generated / OCPJ_INPUT_SLACK AND Value <= Generated * OCPJ_INPUT_SLACK THEN
	OcpJSetting := Generated;
ELSE
	OcpJSetting := Value;
END_IF;
END_FUNCTION
