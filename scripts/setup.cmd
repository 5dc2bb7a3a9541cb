@echo off
rem Makes .venv and installs Riskroom into it, at the pinned versions. With --dev, the test and lint tools too.
setlocal
cd /d "%~dp0.."
rem Or pip would read and print the folder's path in a code page that may not hold it.
set "PYTHONUTF8=1"

set "package=."
set "stamp=site"
if "%~1"=="" goto check
set "problem=the only option is --dev."
if not "%~1"=="--dev" goto fail
set "package=.[dev]"
set "stamp=dev"

:check
if not exist .venv\Scripts\python.exe goto create
.venv\Scripts\python.exe scripts\stamp.py check %stamp%
if %errorlevel%==0 exit /b 0
.venv\Scripts\python.exe -m pip --version >nul 2>&1
if %errorlevel%==0 goto install

:create
set "found="
if defined PYTHON call :try "%PYTHON%"
if not defined PYTHON call :try py
if not defined PYTHON call :try python
set "problem=Riskroom needs Python 3.11 or later. Install it, or name it in PYTHON."
if not defined found goto fail
set "problem=Python cannot make a virtual environment."
"%found%" -m venv --clear .venv
if not %errorlevel%==0 goto fail

:install
echo Installing Riskroom into .venv. The first time takes a minute or two. 1>&2
set "problem=the installation failed."
.venv\Scripts\python.exe -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable "%package%"
if not %errorlevel%==0 goto fail
.venv\Scripts\python.exe scripts\stamp.py write site %stamp%
exit /b %errorlevel%

:try
if defined found exit /b
"%~1" -c "import sys; sys.exit(min(sys.version_info[:2], (3, 11)) != (3, 11))" >nul 2>&1
if %errorlevel%==0 set "found=%~1"
exit /b

:fail
echo scripts\setup: %problem% 1>&2
exit /b 1
