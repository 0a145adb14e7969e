using System.Globalization;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Engine.Configuration;

/// <summary>Reads one typed value of the configuration.</summary>
internal static class ScalarText
{
    public static bool IsScalar(Type type) => type.IsPrimitive || type.IsEnum || type == typeof(string);

    /// <summary>The value, or null with the problem.</summary>
    public static object? Parse(string text, Type type, SettingAttribute? rules, out string problem)
    {
        problem = "";
        if (type == typeof(string))
        {
            return text;
        }

        var word = NumberText.ToAscii(text).Trim().ToLowerInvariant();
        if (type == typeof(bool))
        {
            problem = $"must be true or false, not '{text}'.";
            return word is "true" or "yes" or "on" ? true : word is "false" or "no" or "off" ? false : null;
        }

        if (type.IsEnum)
        {
            var names = Enum.GetNames(type);
            problem = $"cannot be '{text}'. {Names.Suggest(text, names.Select(Names.Snake))}";
            return names.FirstOrDefault(name => Names.Snake(name) == word.Replace('-', '_')) is { } found ? Enum.Parse(type, found) : null;
        }

        var whole = type == typeof(int) || type == typeof(long);
        if (!decimal.TryParse(word.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || (whole && number % 1 != 0))
        {
            problem = $"must be a {(whole ? "whole " : "")}number, not '{text}'."
                + (text.Contains(',') ? " Write a decimal point, no thousands separator, and a list as [1, 2]." : "");
            return null;
        }

        var (lowest, highest) = type == typeof(int) ? (int.MinValue, int.MaxValue)
            : whole ? (-9.2e18, 9.2e18)
            : (double.MinValue, double.MaxValue);
        double min = Math.Max(lowest, rules?.Min ?? lowest), max = Math.Min(highest, rules?.Max ?? highest);
        problem = rules is { Positive: true } && number <= 0 ? $"must be above 0, not {text}."
            : (double)number < min ? $"must be at least {min}, not {text}."
            : (double)number > max ? $"must be at most {max}, not {text}."
            : "";
        return problem != "" ? null : Convert.ChangeType(whole ? number : word.Replace("_", ""), type, CultureInfo.InvariantCulture);
    }
}
