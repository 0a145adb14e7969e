using System.Text.RegularExpressions;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Setup;

/// <summary>Judges, by names, what a layer is when its fields match no known survey.</summary>
internal static partial class LayerPurpose
{
    private const int LongestAgentName = 5;

    /// <param name="areOtherSurveys">Whether any of the user's files was recognised as a survey.</param>
    public static bool SeemsDamage(string file, LayerInspection layer, bool areOtherSurveys)
    {
        if (layer.Reason != SurveyLayer.Unrecognised)
        {
            return false;
        }

        // The layer's own name goes first, since one file may hold both a survey and its counties.
        string[] names = [layer.Name, Path.GetFileName(file)];
        foreach (var name in names)
        {
            var words = Words(name);
            if (DamageWord().IsMatch(words) || (AgentIn(name) is not null && !ZoneWord().IsMatch(words)))
            {
                return true;
            }

            if (ZoneWord().IsMatch(words))
            {
                return false;
            }
        }

        // Fire perimeters have a year and a cause, as surveys do.
        if (layer.OtherFields.Any(field => FireWord().IsMatch(Words(field))))
        {
            return false;
        }

        var isDated = layer.Years.Count > 0 || layer.YearField is not null;
        return isDated
            || layer.AgentField is not null
            || names.Any(name => SurveyWord().IsMatch(Words(name)))
            || (!areOtherSurveys && layer.NameField is null);
    }

    /// <summary>The code of the agent whose name is in a file's or layer's name, as in spruce_budworm_2021.</summary>
    public static string? AgentIn(string name)
    {
        var words = Words(name).Split(' ');

        // The longest name wins, so that "western spruce budworm" is not "spruce budworm".
        for (var length = Math.Min(words.Length, LongestAgentName); length > 0; length--)
        {
            for (var start = 0; start + length <= words.Length; start++)
            {
                var phrase = string.Join(' ', words[start..(start + length)]);

                // Causes of one word, such as "fire", "wind" or "road", are just as often something else.
                if ((length > 1 || Abbreviation().IsMatch(phrase)) && CodeBook.BuiltIn.Agents.CodesNamed(phrase) is [var code, ..])
                {
                    return code;
                }
            }
        }

        return null;
    }

    private static string Words(string name) => WordBreak().Replace(name, " ").Trim().ToLowerInvariant();

    [GeneratedRegex(@"\P{L}+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(@"damage|dommage|\bdmg|mortal|d[eé]foli|infest|outbreak|beetle|budworm|\bpests?\b")]
    private static partial Regex DamageWord();

    [GeneratedRegex(@"\b(ads|ids|aos)\b|survey|insect|disease|sketch")]
    private static partial Regex SurveyWord();

    [GeneratedRegex(@"count(y|ies)|bound|district|owner|\bfires?\b|wildfire|\bburn|perimeter|harvest|watershed|\bhuc\b|admin|\bzones?\b"
        + @"|\bunits?\b|\bplots?\b|\bstands?\b|\bstates?\b|\bparks?\b|wilderness|parcel|municipal|township|study|\baoi\b|\bvri\b")]
    private static partial Regex ZoneWord();

    [GeneratedRegex(@"\b(fire|incident)")]
    private static partial Regex FireWord();

    [GeneratedRegex("^(mpb|wsbw)$")]
    private static partial Regex Abbreviation();
}
