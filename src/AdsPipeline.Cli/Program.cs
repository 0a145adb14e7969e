using System.Text;
using AdsPipeline.Cli;

// Results are UTF-8, which a Windows console would show in its own code page.
if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
{
    Console.OutputEncoding = Encoding.UTF8;
}

await using var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16);
return await CommandLine.RunAsync(args, output, Console.Error);
