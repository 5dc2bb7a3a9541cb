@echo off
rem Installs what is missing and starts the site. Arguments go to `riskroom serve`.
call "%~dp0setup.cmd"
if not %errorlevel%==0 exit /b 1
"%~dp0..\.venv\Scripts\python.exe" "%~dp0..\manage.py" serve %*
