<?xml version="1.0"?><gentra4cp><packet>
<new-variable chrono="1" vident="a"><vardomain><values>1 2</values><range from="5" to="7"/></vardomain></new-variable>
<choice-point chrono="2" depth="0" nident="top"/></packet>
<new-constraint chrono="3" cident="k" cinternal="ne(a,6)"/><post chrono="4" cident="k"/>
<reduce chrono="5" vident="a"><vardomain min="5" max="5"/></reduce>
<solution chrono="6" nident="s" val="3"/><back-to chrono="7" depth="0"/><failure chrono="8" nident="f"/>
</gentra4cp>
