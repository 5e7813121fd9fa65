@echo off
rem Starts the tenon command. JAVA_HOME picks the JDK, and TENON_OPTS holds options for it.
setlocal
set "TENON_JAVA=java"
if defined JAVA_HOME set "TENON_JAVA=%JAVA_HOME%\bin\java"
"%TENON_JAVA%" %TENON_OPTS% -cp "%~dp0..\lib\*" dev.tenon.host.Main %*
exit /b %ERRORLEVEL%
