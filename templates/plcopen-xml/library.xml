{%- macro type_element(name) -%}
{% if self::is_elementary(name) %}<{{ name }} />{% else %}<derived name="{{ name }}" />{% endif %}
{%- endmacro -%}

{%- macro documentation(comment, margin) -%}
{%- if !comment.0.is_empty() %}
{{ margin }}<documentation><xhtml xmlns="http://www.w3.org/1999/xhtml">{{ comment.0 }}</xhtml></documentation>
{%- endif -%}
{%- endmacro -%}

{%- macro declare(variables) -%}
{%- for variable in variables.iter() %}
            <variable name="{{ variable.name }}">
  {%- if variable.is_array() %}
              <type>
                <array>
    {%- for (low, high) in variable.bounds %}
                  <dimension lower="{{ low }}" upper="{{ high }}" />
    {%- endfor %}
                  <baseType>{{ type_element(variable.base_type) }}</baseType>
                </array>
              </type>
    {%- if !variable.values.is_empty() %}
              <initialValue>
                <arrayValue>
      {%- for value in variable.values %}
                  <value><simpleValue value="{{ value }}" /></value>
      {%- endfor %}
                </arrayValue>
              </initialValue>
    {%- endif %}
  {%- else %}
              <type>{{ type_element(variable.base_type) }}</type>
    {%- for value in variable.values %}
              <initialValue><simpleValue value="{{ value }}" /></initialValue>
    {%- endfor %}
  {%- endif %}
  {{- documentation(variable.comment, "              ") }}
            </variable>
{%- endfor -%}
{%- endmacro -%}

<?xml version="1.0" encoding="utf-8"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0200">
  {#- The schema demands a date, and a real one would change the file on every run. #}
  <fileHeader companyName="" productName="ocpj-gen" productVersion="{{ version }}" creationDateTime="2000-01-01T00:00:00" />
  <contentHeader name="{{ library.name }}">
    <Comment>{% include "common/parameters.st" %}</Comment>
    <coordinateInfo>
      <fbd><scaling x="1" y="1" /></fbd>
      <ld><scaling x="1" y="1" /></ld>
      <sfc><scaling x="1" y="1" /></sfc>
    </coordinateInfo>
  </contentHeader>
  <types>
    <dataTypes>
{%- for item in library.code.structs %}
      <dataType name="{{ item.name }}">
        <baseType>
          <struct>
  {{- declare(item.members) }}
          </struct>
        </baseType>
  {{- documentation(item.comment, "        ") }}
      </dataType>
{%- endfor %}
    </dataTypes>
    <pous>
{%- for pou in library.code.pous %}
      <pou name="{{ pou.name }}" pouType="{% if pou.result.is_some() %}function{% else %}functionBlock{% endif %}">
        <interface>
  {%- if let Some(result) = pou.result %}
          <returnType>{{ type_element(result) }}</returnType>
  {%- endif %}
  {%- for section in pou.sections %}
          <{{ self::section_tag(section.kind) }}{% if section.kind == SectionKind::Constant %} constant="true"{% endif %}>
    {{- declare(section.variables) }}
          </{{ self::section_tag(section.kind) }}>
  {%- endfor %}
  {{- documentation(pou.comment, "          ") }}
        </interface>
        <body>
          <ST>
            <xhtml xmlns="http://www.w3.org/1999/xhtml">{{ pou.body }}</xhtml>
          </ST>
        </body>
      </pou>
{%- endfor %}
    </pous>
  </types>
  <instances>
    <configurations />
  </instances>
  <addData>
    <data name="http://www.3s-software.com/plcopenxml/globalvars" handleUnknown="implementation">
      <globalVars name="{{ library.name }}Constants" constant="true">
{{- declare(library.code.constants) }}
      </globalVars>
    </data>
  </addData>
</project>
