<?xml version="1.0" encoding="UTF-8"?>
<gentra4cp>
<header><date>2026-12-22 11:51:42</date><source>model.mzn</source><solver>golden</solver></header>
<new-variable chrono="1" depth="0" line="1" file="model.mzn" vident="v0" vname="x" vinternal="X_1" type="int"><vardomain><range from="-9223372036854775808" to="5"/><range from="9" to="9223372036854775807"/></vardomain></new-variable>
<new-variable chrono="2" depth="0" vident="v1" vname="s" type="set"><vardomain><range from="1" to="4"/></vardomain></new-variable>
<new-variable chrono="3" depth="0" vident="v2" vname="f" type="real"><vardomain><range from="-0.5" to="2.5"/></vardomain></new-variable>
<new-constraint chrono="4" depth="0" line="1" file="model.mzn" cident="c0" cname="membership" cinternal="set_in" cexternal="x in s" orig="user"><variables>v0 v1</variables></new-constraint>
<post chrono="5" depth="0" cident="c0"/>
<reduce chrono="6" depth="0" cident="c0" vident="v0"><delta><range from="-9223372036854775808" to="0"/><range from="5" to="5"/><range from="9" to="9223372036854775807"/></delta><update vident="v0" types="min max minmax dom"/></reduce>
<suspend chrono="7" depth="0" cident="c0"/>
<choice-point chrono="8" depth="0" nident="0" nname="root"/>
<new-constraint chrono="9" depth="1" cident="d0" cinternal="decision" cexternal="x &#60;= 3" orig="search"><variables>v0</variables></new-constraint>
<post chrono="10" depth="1" cident="d0"/>
<reduce chrono="11" depth="1" cident="d0" vident="v0"><delta><range from="4" to="4"/></delta><update vident="v0" types="max minmax dom"/><explanation><range from="4" to="4"/><constraints cidents="d0"/></explanation></reduce>
<solved chrono="12" depth="1" cident="d0"/>
<schedule chrono="13" depth="1" cident="c0"><update vident="v0" types="max"/></schedule>
<awake chrono="14" depth="1" cident="c0"><update vident="v0" types="max"/></awake>
<reject chrono="15" depth="1" cident="c0"/>
<failure chrono="16" depth="1" nident="1"/>
<annotation chrono="17" depth="1" aident="a17" type="nogood" aname="x &#62; 3"/>
<remove chrono="18" depth="1" cident="d0"/>
<restore chrono="19" depth="1" vident="v0"><delta><range from="4" to="4"/></delta><update vident="v0"/></restore>
<back-to chrono="20" depth="0" node="0"/>
<solution chrono="21" depth="1" nident="3" val="-42"/>
<back-to chrono="22" depth="0" node="0"/>
<annotation chrono="23" depth="0" aident="a23" type="annotation" aname="probe"/>
<solution chrono="24" depth="0" nident="4" val="1.5"/>
</gentra4cp>
