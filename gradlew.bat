@echo off
rem Runs the Gradle on PATH, if it starts on this JDK. Otherwise it fetches the release that gradlew pins.
setlocal
if not defined GRADLE_USER_HOME set "GRADLE_USER_HOME=%USERPROFILE%\.gradle"
set "store=%GRADLE_USER_HOME%\ironvow"
if not exist "%store%\trial" mkdir "%store%\trial"

rem By its whole path: a script that is called by a bare name in quotes cannot tell its own folder.
set "gradle="
for %%g in (gradle.exe gradle.bat gradle.cmd) do if not defined gradle set "gradle=%%~$PATH:g"
if not defined gradle goto pinned
call :starts
if not errorlevel 1 goto run
echo gradlew: "%gradle%" does not start on this JDK. 1>&2

:pinned
for /f "usebackq tokens=1,2 delims==" %%a in ("%~dp0gradlew") do (
  if "%%a"=="version" set "version=%%b"
  if "%%a"=="sha256" set "sha256=%%b"
  if "%%a"=="newest_jdk" set "newest_jdk=%%b"
)
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
call "%java%" -version 2>"%store%\trial\jdk"
set "jdk_release=0"
for /f "usebackq tokens=2,3" %%a in ("%store%\trial\jdk") do if "%%a"=="version" set "jdk_release=%%~b"
for /f "delims=.-+" %%a in ("%jdk_release%") do set "jdk_release=%%a"
if %jdk_release% gtr %newest_jdk% goto too_new
set "gradle=%store%\gradle-%version%\bin\gradle.bat"
if exist "%gradle%" goto run

echo gradlew: fetching Gradle %version% into "%store%". 1>&2
curl -fsSL -o "%store%\gradle.zip" "https://services.gradle.org/distributions/gradle-%version%-bin.zip" || goto failed
certutil -hashfile "%store%\gradle.zip" SHA256 | findstr /i /c:"%sha256%" >nul || goto failed
"%SystemRoot%\System32\tar.exe" -xf "%store%\gradle.zip" -C "%store%" || goto failed
del "%store%\gradle.zip"

:run
rem The build cannot use the configuration cache, and only the command line outranks a user's settings.
call "%gradle%" --project-dir "%~dp0." -Dorg.gradle.configuration-cache=false %*
exit /b %errorlevel%

:too_new
echo gradlew: JDK %jdk_release% is too new for Gradle %version%. Set JAVA_HOME to a JDK from 17 to %newest_jdk%. 1>&2
echo Or install a Gradle that runs on JDK %jdk_release%, put it on PATH and try again. 1>&2
exit /b 1

:failed
echo gradlew: Gradle could not be fetched and verified. Install it, put it on PATH and try again. 1>&2
exit /b 1

rem Tries that Gradle on a tiny build, unless it and the JDK are those of the last success.
:starts
for %%j in (java.exe) do set "pair=%gradle%;%JAVA_HOME%;%%~$PATH:j"
set known=""
if exist "%store%\trial\started" set /p known=<"%store%\trial\started"
if %known%=="%pair%" exit /b 0
>"%store%\trial\settings.gradle" echo // Keeps Gradle from looking further up.
>"%store%\trial\build.gradle" echo task trial { doLast { } }
call "%gradle%" --project-dir "%store%\trial" --no-daemon --quiet trial >nul 2>&1
if errorlevel 1 exit /b 1
>"%store%\trial\started" echo "%pair%"
exit /b 0
