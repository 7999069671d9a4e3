FUNCTION OcpJSetting : LREAL (* Internal: the value that an optional input selects, or 0 if it is out of range *)
VAR_INPUT
	Value : LREAL; (* The input; 0 selects Generated *)
	Generated : LREAL; (* The value from the machine file *)
	Lowest : LREAL; (* Lowest allowed multiple of Generated *)
	Highest : LREAL; (* Highest allowed multiple of Generated *)
END_VAR
VAR
	Below : LREAL; (* A little less than Generated *)
	Above : LREAL; (* A little more than Generated *)
END_VAR
Below := Generated / OCPJ_INPUT_SLACK;
Above := Generated * OCPJ_INPUT_SLACK;

(* Value is only compared, never computed with. NaN fails every comparison and ends in ELSE. *)
IF Value = 0.0 OR (Value >= Below AND Value <= Above) THEN
	OcpJSetting := Generated;
ELSIF Value >= Lowest * Below AND Value <= Highest * Above THEN
	OcpJSetting := Value;
ELSE
	OcpJSetting := 0.0;
END_IF;
END_FUNCTION
