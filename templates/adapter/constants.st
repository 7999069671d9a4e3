VAR CONSTANT
	OCPJ_AXIS_SETTLING : DINT := 20; (* Cycles at rest before the axis is taken or let go: positions take some to cross the bus *)
	OCPJ_AXIS_START_TIME : LREAL := 5.0; (* The longest that the axis may take to start following [s] *)
	OCPJ_AXIS_OFF : DINT := 0; (* State: Enable is FALSE *)
	OCPJ_AXIS_TESTING : DINT := 1; (* State: waits for the self-test *)
	OCPJ_AXIS_NO_POWER : DINT := 2; (* State: waits for the axis to be powered and free of errors *)
	OCPJ_AXIS_NOT_HOMED : DINT := 3; (* State: waits for the axis to be homed *)
	OCPJ_AXIS_NOT_AT_REST : DINT := 4; (* State: waits for the axis to stand still, with a valid set position *)
	OCPJ_AXIS_STARTING : DINT := 5; (* State: waits for the axis to follow *)
	OCPJ_AXIS_READY : DINT := 6; (* State: takes commands *)
	OCPJ_AXIS_HALTING : DINT := 7; (* State: brings the axis to rest, to let it go *)
	OCPJ_AXIS_RELEASING : DINT := 8; (* State: waits for the following to end *)
	OCPJ_AXIS_FAILED : DINT := 9; (* State: ErrorID names a fault that stays until Enable falls *)
{%- if links.len() > 1 %}
	OCPJ_AXIS_WAITING : DINT := 10; (* State: could be taken, and waits for the other axes *)
{%- endif %}
	OCPJ_ERROR_NOT_READY : DINT := 101; (* ErrorID: Execute rose while Ready was FALSE *)
	OCPJ_ERROR_DRIVE : DINT := 102; (* ErrorID: the axis lost power or reported an error; see VendorErrorID *)
	OCPJ_ERROR_SELF_TEST : DINT := 103; (* ErrorID: the self-test has failed; see FailedCase *)
	OCPJ_ERROR_SCALE : DINT := 104; (* ErrorID: Scale is not a number from 1.0E-12 to 1.0E12 *)
	OCPJ_ERROR_AXIS_PERIOD : DINT := 105; (* ErrorID: the axis's period is not the library's, times Scale *)
	OCPJ_ERROR_NO_FOLLOWING : DINT := 106; (* ErrorID: the axis did not follow within OCPJ_AXIS_START_TIME *)
	OCPJ_ERROR_AXIS_REACH : DINT := 107; (* ErrorID: the position is no number, or beyond OCPJ_AXIS_REACH *)
END_VAR
