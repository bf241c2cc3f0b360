problem: mip
version: 1
values:
- {variable: chairs, value: 26}
- {variable: tables, value: 22}
- {variable: jig, value: 1}
- {variable: overtime, value: 1.9999999999999896}
