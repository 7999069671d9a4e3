VAR CONSTANT
	OCPJ_STROKE : LREAL := 300.0; (* The longest move [mm] *)
	OCPJ_FINGERPRINT : DINT := 7; (* Differs for each library *)
	OCPJ_LAST_KNOT : DINT := 6; (* Highest index of OCPJ_KNOT *)
	OCPJ_KNOT : ARRAY[0..OCPJ_LAST_KNOT] OF REAL := [0.0, 2.5E-1, 0.5, 0.75, 0.8, 0.9, 1.0]; (* Rising, 0 <= knot <= 1 *)
END_VAR
VAR CONSTANT
	OCPJ_GRID : ARRAY[0..1, 1..4] OF REAL := [1.0, 2.0, -1.0, -2.0, 3.0, 4.0, -3.0, -4.0];
END_VAR

TYPE
	OcpJPlanType : STRUCT (* Jerks & times *)
		Jerk : ARRAY[0..OCPJ_LAST_KNOT] OF REAL; (* One for each "piece" *)
		Count : DINT;
	END_STRUCT;
END_TYPE

FUNCTION OcpJClear : BOOL (* Empties a plan *)
VAR_IN_OUT
	Plan : OcpJPlanType; (* The plan *)
END_VAR
Plan.Count := 0;
OcpJClear := TRUE;
END_FUNCTION

FUNCTION_BLOCK OcpJLookUp (* Internal: reads the tables *)
VAR_INPUT
	Index : DINT := 1; (* Which knot *)
END_VAR
VAR_OUTPUT
	Value : REAL;
END_VAR
VAR
	Order : ARRAY[0..1] OF DINT;
END_VAR

(* OCPJ_STROKE is only mentioned here. *)
IF OCPJ_KNOT[Order[0]]>-1.0 AND Index < OCPJ_LAST_KNOT THEN
	Value := OCPJ_KNOT[Index] + OCPJ_GRID[1, 1];
END_IF;
END_FUNCTION_BLOCK

FUNCTION_BLOCK OcpJSelfTest (* Checks OcpJLookUp *)
VAR_OUTPUT
	Done : BOOL;
	Passed : BOOL;
	FailedCase : DINT;
END_VAR
VAR
	LookUp : OcpJLookUp;
	LastPlan : OcpJPlanType;
END_VAR
LookUp(Index := 2);
Done := OcpJClear(LastPlan);
Passed := LookUp.Value = 3.5;
END_FUNCTION_BLOCK
