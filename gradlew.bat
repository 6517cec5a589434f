@echo off
rem Runs the Gradle on PATH. Without one it fetches the release that gradlew pins.
setlocal
set "gradle=gradle"
where /q gradle && goto run

for /f "usebackq tokens=1,2 delims==" %%a in ("%~dp0gradlew") do (
  if "%%a"=="version" set "version=%%b"
  if "%%a"=="sha256" set "sha256=%%b"
)
if not defined GRADLE_USER_HOME set "GRADLE_USER_HOME=%USERPROFILE%\.gradle"
set "store=%GRADLE_USER_HOME%\ironvow"
set "gradle=%store%\gradle-%version%\bin\gradle.bat"
if exist "%gradle%" goto run

echo gradlew: there is no Gradle on PATH; fetching Gradle %version% into "%store%". 1>&2
if not exist "%store%" mkdir "%store%"
curl -fsSL -o "%store%\gradle.zip" "https://services.gradle.org/distributions/gradle-%version%-bin.zip" || goto failed
certutil -hashfile "%store%\gradle.zip" SHA256 | findstr /i /c:"%sha256%" >nul || goto failed
"%SystemRoot%\System32\tar.exe" -xf "%store%\gradle.zip" -C "%store%" || goto failed
del "%store%\gradle.zip"

:run
call "%gradle%" --project-dir "%~dp0." %*
exit /b %errorlevel%

:failed
echo gradlew: Gradle could not be fetched and verified. Install it, put it on PATH and try again. 1>&2
exit /b 1
