using System.CommandLine;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Setup;

namespace AdsPipeline.Cli.Commands;

internal sealed class InitCommand : ICliCommand
{
    private const string SamplePrefix = "sample/";
    private const string SchemaHint = $"# yaml-language-server: $schema={ConfigSchema.FileName}\n";

    public Command Build()
    {
        var folder = new Argument<string>("DIR") { Description = "The project's folder. It is made if need be." };
        var files = new Argument<string[]>("FILES")
        {
            Description = "Your files, or folders of them. By default those in DIR; if it has none, the synthetic sample.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var sample = new Option<bool>("--sample") { Description = "Write the synthetic sample, whatever is in DIR." };
        var command = new Command("init", "Start a project: write a commented pipeline.yaml for your files, or the sample.")
        {
            folder,
            files,
            sample,
        };
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            var (root, named) = (parsed.GetRequiredValue(folder), parsed.GetValue(files) ?? []);
            var config = Path.Combine(root, PipelineConfig.DefaultFile);
            CheckArguments(root, config, named, parsed.GetValue(sample));
            var paths = named.Length > 0 ? [.. named.SelectMany(path => Directory.Exists(path) ? DataFiles.Under(path) : [path])]
                : Directory.Exists(root) && !parsed.GetValue(sample) ? DataFiles.Under(root)
                : [];
            var yaml = paths.Count + named.Length == 0
                ? WriteSample(root, print)
                : ForFiles(root, paths, print);
            Directory.CreateDirectory(root);
            File.WriteAllText(Path.Combine(root, ConfigSchema.FileName), ConfigSchema.Write(StageList.Standard.Settings));
            File.WriteAllText(config, SchemaHint + yaml);
            print.Line($"Wrote {config}. Read it, then: adspipe run {config}");
        });
        return command;
    }

    private static void CheckArguments(string root, string config, string[] named, bool wantsSample)
    {
        var isName = root.Trim() != "" && !root.StartsWith("--", StringComparison.Ordinal);
        var problem = !isName ? $"'{root}' is not a folder's name. See `adspipe init --help`."
            : File.Exists(root) ? $"{root}: is a file. Name the project's folder first: adspipe init DIR {root}"
            : Path.Exists(config) ? $"{config}: already exists, and is left as it is. Move it away, or name another folder."
            : wantsSample && named.Length > 0 ? "--sample: give either it or your own files."
            : named.FirstOrDefault(path => !Path.Exists(path)) is { } missing ? $"{missing}: no such file. Check the name."
            : null;
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    private static string ForFiles(string root, List<string> paths, Printer print)
    {
        var files = new List<FileInspection>();
        foreach (var path in paths.Select(Path.GetFullPath).Distinct())
        {
            try
            {
                files.Add(FileInspection.Of(path));
            }
            catch (InputException error)
            {
                print.Log.WriteLine($"warning: left out {error.Message}");
            }
        }

        if (!files.Exists(file => StarterConfig.Has(file, LayerRole.Damage)))
        {
            throw new InputException(
                $"None of the {paths.Count} files is recognised as a damage survey. "
                + "See why with `adspipe inspect FILE`, or pass --sample.");
        }

        var starter = new StarterConfig(Path.GetFullPath(root), files);
        foreach (var gap in starter.Gaps)
        {
            print.Log.WriteLine($"warning: {gap} before the first run; see NEEDED in {PipelineConfig.DefaultFile}.");
        }

        return starter.Write();
    }

    /// <summary>Writes the sample's data, and returns its configuration.</summary>
    private static string WriteSample(string root, Printer print)
    {
        var program = typeof(InitCommand).Assembly;
        var files = program.GetManifestResourceNames().Where(name => name.StartsWith(SamplePrefix, StringComparison.Ordinal))
            .ToDictionary(name => name, name => Path.Combine(root, "data", name.Replace('\\', '/')));
        if (files.Values.FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"{taken}: already exists, and the sample would replace it. Name another folder.");
        }

        foreach (var (name, path) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using Stream content = program.GetManifestResourceStream(name)!, file = File.Create(path);
            content.CopyTo(file);
        }

        print.Line($"Wrote the synthetic sample to {Path.Combine(root, "data", "sample")}.");
        using var yaml = new StreamReader(program.GetManifestResourceStream(PipelineConfig.DefaultFile)!);
        var lines = yaml.ReadToEnd().Split('\n');
        return string.Join('\n', lines.Where(line => !line.StartsWith("# yaml-language-server", StringComparison.Ordinal)));
    }
}
