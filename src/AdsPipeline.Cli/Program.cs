using System.Text;
using AdsPipeline.Cli;

await using var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16);
return await CommandLine.RunAsync(args, output, Console.Error);
