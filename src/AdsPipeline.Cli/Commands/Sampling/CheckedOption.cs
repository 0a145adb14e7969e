using System.CommandLine;
using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Cli.Commands.Sampling;

/// <summary>An option whose values are read and limited as those in pipeline.yaml are.</summary>
internal sealed class CheckedOption<T> : Option<string[]>
    where T : struct
{
    private readonly SettingAttribute rules;

    public CheckedOption(string name, string helpName, SettingAttribute rules)
        : base(name) => (HelpName, Description, this.rules) = (helpName, rules.Description, rules);

    /// <summary>An option that stands for a setting, with its description and limits.</summary>
    public CheckedOption(string name, string helpName, Type settings, string property)
        : this(name, helpName, SettingKey.Of(settings).Single(key => key.Property.Name == property).Rules)
    {
    }

    public T? Value(ParseResult parsed) => parsed.GetValue(this) switch
    {
        [var text] => Read(text),
        [_, _, ..] => throw new InputException($"{Name}: is given more than once. Keep one."),
        _ => null,
    };

    /// <summary>Values separated by commas; null if the option is not given.</summary>
    public T[]? List(ParseResult parsed) => CommaList.Of(parsed, this) is { } items ? Array.ConvertAll(items, Read) : null;

    public T Read(string text)
    {
        var isPercent = typeof(T) == typeof(double) && rules.Max == 1 && text.EndsWith('%');
        text = isPercent && double.TryParse(text[..^1], provider: null, out var percent) ? $"{percent / 100}" : text;
        return (T?)ScalarText.Parse(text, typeof(T), rules, out var problem)
            ?? throw new InputException(
                $"{Name}: {problem}{(typeof(T) == typeof(double) && rules.Max == 1 ? " Write a tenth as 0.1 or 10%." : "")}");
    }
}

internal static class CommaList
{
    /// <summary>The items of an option that may be repeated or separated by commas; null if it is not given.</summary>
    public static string[]? Of(ParseResult parsed, Option<string[]> option) => parsed.GetValue(option) is { Length: > 0 } lists
        ? [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))]
        : null;
}
