using System.CommandLine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Stages.FollowUp.Crowns;

namespace AdsPipeline.Cli.Commands.Crowns;

/// <summary>One option for each key of crowns.thresholds, with the same limits.</summary>
internal sealed class ThresholdOptions
{
    private readonly List<(SettingKey Key, Option<double?> Option)> options = [];

    public ThresholdOptions(Command command)
    {
        foreach (var key in SettingKey.Of(typeof(ThresholdSettings)))
        {
            var usual = key.Property.GetValue(new ThresholdSettings()) is double value ? $" [default: {value}]" : "";
            options.Add((key, Number(OptionName(key.Name), key.Rules.Description + usual, key.Rules)));
            command.Add(options[^1].Option);
        }
    }

    /// <summary>A number that is read, and refused, as it is in pipeline.yaml.</summary>
    public static Option<double?> Number(string name, string description, SettingAttribute rules) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            var number = (double?)ScalarText.Parse(result.Tokens[0].Value, typeof(double), rules, out var problem);
            if (number is null)
            {
                result.AddError($"{name}: {problem}");
            }

            return number;
        },
    };

    public ThresholdSettings Read(ParseResult parsed)
    {
        var settings = new ThresholdSettings();
        foreach (var (key, option) in options)
        {
            if (parsed.GetValue(option) is { } value)
            {
                key.Property.SetValue(settings, value);
            }
        }

        return settings.Check().ToList() is [var (name, problem), ..]
            ? throw new InputException($"{OptionName(name)}: {problem}")
            : settings;
    }

    private static string OptionName(string key) => $"--{key.Replace('_', '-')}";
}
