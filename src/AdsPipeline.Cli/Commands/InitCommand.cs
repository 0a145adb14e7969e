using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Setup;

namespace AdsPipeline.Cli.Commands;

internal sealed class InitCommand : ICliCommand
{
    private const string SamplePrefix = "sample/";
    private const string SchemaHint = $"# yaml-language-server: $schema={ConfigSchema.FileName}\n";

    private readonly Argument<string> folder = new("DIR")
    {
        Description = "The project's folder. It is made if need be.",
        DefaultValueFactory = _ => ".",
    };

    private readonly Argument<string[]> files = new("FILES")
    {
        Description = "Your files, or folders of them. By default those in DIR; if it has none, the synthetic sample.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<bool> sample = new("--sample") { Description = "Write the synthetic sample, whatever is in DIR." };

    private readonly TextFlag region = new(
        "--region", "NAME", "Download a published survey: Forest Service region 1-6 or 8-10, hawaii, or bc for British Columbia.");

    public Command Build()
    {
        var command = new Command("init", "Start a project: write a commented pipeline.yaml for your files, a region or the sample.")
        {
            folder,
            files,
            region,
            sample,
        };
        command.SetAction(Run);
        return command;
    }

    private static void CheckArguments(string root, string config, string[] named)
    {
        var isName = root.Trim() != "" && !root.StartsWith("--", StringComparison.Ordinal);
        var problem = !isName ? $"'{root}' is not a folder's name. See `adspipe init --help`."
            : File.Exists(root) ? $"{root}: is a file. Name the project's folder first: adspipe init DIR {root}"
            : Path.Exists(config) ? $"{config}: already exists, and is left as it is. Move it away, or name another folder."
            : named.FirstOrDefault(path => !Path.Exists(path)) is { } missing ? $"{missing}: no such file. Check the name."
            : null;
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    private static List<string> DataIn(string root, string[] named)
    {
        string[] places = named.Length > 0 ? named : Directory.Exists(root) ? [root] : [];
        return [.. places.SelectMany(path => Directory.Exists(path) ? DataFiles.Under(path) : [path]).Select(Path.GetFullPath).Distinct()];
    }

    private static string ForFiles(string root, List<string> paths, Region? published, Printer print)
    {
        var starter = new StarterConfig(Path.GetFullPath(root), paths, published);
        foreach (var warning in starter.Warnings)
        {
            print.Log.WriteLine($"warning: {ValueText.Readable(warning)}");
        }

        if (!starter.HasDamage)
        {
            throw new InputException(
                $"None of the {paths.Count} files is recognised as a damage survey. "
                + "See why with `adspipe inspect FILE`, or pass --region or --sample.");
        }

        foreach (var (use, what) in starter.Uses)
        {
            print.Line($"  {use,-13}{ValueText.Readable(what)}");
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

    private void Run(ParseResult parsed)
    {
        var print = new Printer(parsed);
        var root = parsed.GetRequiredValue(folder);
        var named = NamedFiles.Expand(parsed.GetValue(files));
        var published = region.Value(parsed) is { } name ? Region.Named(name) : null;
        var wantsSample = parsed.GetValue(sample);
        var config = Path.Combine(root, PipelineConfig.DefaultFile);
        if (wantsSample && (named.Length > 0 || published is not null))
        {
            throw new InputException($"--sample: give either it or {(published is null ? "your own files" : "--region")}.");
        }

        CheckArguments(root, config, named);
        var paths = wantsSample ? [] : DataIn(root, named);
        var yaml = paths.Count + named.Length == 0 && published is null
            ? WriteSample(root, print)
            : ForFiles(root, paths, published, print);
        Directory.CreateDirectory(root);
        File.WriteAllText(Path.Combine(root, ConfigSchema.FileName), ConfigSchema.Write(StageList.Standard.Settings));
        File.WriteAllText(config, SchemaHint + yaml);
        print.Line($"Wrote {config}. Read it, then: adspipe run {config}");
    }
}
