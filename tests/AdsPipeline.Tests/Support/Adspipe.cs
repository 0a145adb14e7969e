using System.Diagnostics;
using AdsPipeline.Cli;

namespace AdsPipeline.Tests.Support;

internal sealed record CliResult(int Code, string Output, string Error)
{
    public CliResult Succeeded()
    {
        Assert.True(Code == 0, $"exit {Code}: {Error}");
        return this;
    }

    /// <summary>Exit 2, with each of these in the message and no stack trace.</summary>
    public CliResult Refused(params string[] phrases)
    {
        Assert.True(Code == 2, $"exit {Code}: {Error}");
        Assert.DoesNotContain("   at ", Error);
        Assert.All(phrases, phrase => Assert.True(Error.Contains(phrase, StringComparison.Ordinal), $"'{phrase}' is not in: {Error}"));
        return this;
    }
}

/// <summary>The program, as users call it.</summary>
internal static class Adspipe
{
    /// <summary>In this process, which is quick.</summary>
    public static CliResult Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var code = Task.Run(() => CommandLine.RunAsync(args, output, error)).GetAwaiter().GetResult();
        return new CliResult(code, output.ToString(), error.ToString());
    }

    /// <summary>For a process of its own, where locks, signals or the working folder matter.</summary>
    public static ProcessStartInfo StartInfo(params string[] args) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "adspipe.dll"), .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true
        };

    public static CliResult RunProcess(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        using var process = Process.Start(start);
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new CliResult(process.ExitCode, output, error.GetAwaiter().GetResult());
    }
}
