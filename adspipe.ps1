# Runs AdsPipeline from this checkout, first building it if need be. It is written for Windows PowerShell 5.1 and later.
$ErrorActionPreference = 'Stop'
$app = Join-Path $PSScriptRoot 'artifacts/app'
$stampFile = Join-Path $app 'sources-powershell'
$env:DOTNET_NOLOGO = '1'
$env:DOTNET_CLI_TELEMETRY_OPTOUT = '1'

function Stop-Launch([string] $Message) {
    [Console]::Error.WriteLine("error: $Message")
    exit 1
}

# One line for each source file, so that a changed, added or removed file causes a build.
function Get-SourceStamp {
    $sources = 'src', 'data', 'pipeline.yaml', 'Directory.Build.props', 'Directory.Build.targets', 'Directory.Packages.props'
    $files = foreach ($source in $sources) {
        $item = Get-Item -LiteralPath (Join-Path $PSScriptRoot $source)
        if ($item.PSIsContainer) { Get-ChildItem -LiteralPath $item.FullName -Recurse -File } else { $item }
    }
    ($files | Sort-Object FullName | ForEach-Object { "$($_.FullName) $($_.Length) $($_.LastWriteTimeUtc.Ticks)" }) -join "`n"
}

function Publish-App([string] $Log, [string] $ReadyToRun) {
    # Windows PowerShell would stop at the first line on standard error.
    $ErrorActionPreference = 'Continue'
    $lines = dotnet publish (Join-Path $PSScriptRoot 'src/AdsPipeline.Cli') --configuration Release `
        --use-current-runtime --no-self-contained --disable-build-servers `
        --artifacts-path (Join-Path $PSScriptRoot 'artifacts/app-build') --output $app `
        '-p:RunAnalyzers=false' "-p:PublishReadyToRun=$ReadyToRun" 2>&1
    [IO.File]::WriteAllText($Log, ($lines | Out-String))
    $LASTEXITCODE -eq 0
}

function Test-Built([string] $Stamp) {
    (Test-Path -LiteralPath $stampFile) -and [IO.File]::ReadAllText($stampFile) -ceq $Stamp
}

if (-not (Get-Command dotnet -ErrorAction SilentlyContinue)) {
    Stop-Launch 'adspipe needs the .NET 10 SDK, and dotnet is not on PATH. Install it: winget install Microsoft.DotNet.SDK.10'
}

$stamp = Get-SourceStamp
if (-not (Test-Built $stamp)) {
    if (-not (Get-Command npm -ErrorAction SilentlyContinue)) {
        Stop-Launch 'building adspipe needs Node.js, and npm is not on PATH. Install it: winget install OpenJS.NodeJS.LTS'
    }

    # Two launches at once must not build into one folder.
    $turn = New-Object Threading.Mutex($false, 'adspipe-build')
    try { [void] $turn.WaitOne() } catch [Threading.AbandonedMutexException] { Write-Verbose 'An earlier build was killed.' }
    try {
        if (-not (Test-Built $stamp)) {
            [Console]::Error.WriteLine('Building adspipe...')
            if (Test-Path -LiteralPath $app) { Remove-Item -LiteralPath $app -Recurse -Force }
            [void] [IO.Directory]::CreateDirectory($app)
            $log = Join-Path $PSScriptRoot 'artifacts/app-build.log'

            # Compiling ahead of time halves a short run, but needs a package that not every platform has.
            if (-not ((Publish-App $log 'true') -or (Publish-App $log 'false'))) {
                Stop-Launch "the build failed:`n$([IO.File]::ReadAllText($log))"
            }
            [IO.File]::WriteAllText($stampFile, $stamp)
        }
    }
    finally {
        $turn.ReleaseMutex()
    }
}

# PowerShell turns a,b into a list, and before 7.3 drops the quotes inside an argument.
$dropsQuotes = -not (Test-Path variable:PSNativeCommandArgumentPassing) -or $PSNativeCommandArgumentPassing -eq 'Legacy'
$arguments = @(Join-Path $app 'adspipe.dll')
foreach ($argument in $args) {
    # It also reads 0.10 or 2d as a number, whose wrapper still has the text as typed.
    $text = @($argument | ForEach-Object { if ($null -ne $_) { $_.psobject.ToString() } }) -join ','
    $arguments += if ($dropsQuotes) { $text -replace '(\\*)"', '$1$1\"' } else { $text }
}

$ErrorActionPreference = 'Continue'
dotnet $arguments
exit $LASTEXITCODE
