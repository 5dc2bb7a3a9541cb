@echo off
rem Installs what is missing and runs the tests, as scripts/test does. The system tests need Linux or macOS.
setlocal
cd /d "%~dp0.."
call scripts\setup.cmd --dev
if not %errorlevel%==0 exit /b 1
set "PYTHONUTF8=1"
.venv\Scripts\python.exe -m pytest -n 2 --dist loadfile --no-loadscope-reorder -m "not slow" --ignore tests/system %*
