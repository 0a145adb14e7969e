using AdsPipeline.Engine.Sources;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>
/// Counts what becomes of each feature of one layer, lists its problems, and judges the layer as a whole.
/// </summary>
internal sealed class LayerAccount(
    SourceFile file, SurveyLayer layer, FeatureConverter converter, List<IngestProblem> problems)
{
    private long converted, stored, repaired, leftOut, lost, inOtherYears, filteredOut, valuesUnread;
    private long withOwnYear, withoutYear, withoutPlace;
    private string? firstLeftOut, firstLost, firstUnreadYear;

    public void CountFilteredOut() => filteredOut++;

    public void Count(ConvertedFeature feature)
    {
        converted++;
        withOwnYear += feature.HasOwnYear ? 1 : 0;
        if (feature.IsStored)
        {
            CountStored(feature);
        }
        else if (feature.Problem is { } problem)
        {
            CountLeftOut(feature, problem);
        }
        else
        {
            inOtherYears++;
        }

        foreach (var value in feature.Unread)
        {
            valuesUnread++;
            firstUnreadYear ??= feature.Year is null ? value : null;
            List(feature, value, ProblemAction.ValueUnread);
        }
    }

    /// <summary>Refuses a layer that is lost as a whole, and logs what the user should know of any other.</summary>
    public IngestLayer Close(string idPrefix, CodeBook codes)
    {
        RefuseIfLost();
        var deleted = layer.Layer.Deleted;
        problems.AddRange(deleted.Select(row =>
            new IngestProblem(
                file.Name, $"{idPrefix}{row}", "marked as deleted in the .dbf", ProblemAction.LeftOut, null,
                layer.Name)));
        firstLeftOut ??= deleted.Count > 0 ? "marked as deleted in the .dbf" : null;
        leftOut += deleted.Count;
        var read = converted + filteredOut + deleted.Count;
        if (leftOut > 0)
        {
            layer.Log.Add(
                $"{layer.Place}: {leftOut:N0} of {read:N0} features were left out (the first: "
                + $"{firstLost ?? firstLeftOut}). See ingest_problem.",
                isLoss: lost > 0);
        }

        WarnOfYears();
        if (converted > 0 && layer.Role == LayerRole.Damage && !layer.Fields.Has("dca")
            && file.Settings is SurveySource { Dca: null })
        {
            layer.Log.Warn($"{layer.Place} has no agent codes, so it counts only in `all`. "
                + (FieldSuggestions.AgentAdvice(layer, codes, file.Key) ?? $"Give it one with `dca` in {file.Key}."));
        }

        var stated = layer.Layer.StatedCount;
        return new(
            file.Name, layer.Name, layer.Role, converter.Source.ToString(), layer.Fields.ToString(),
            read, stored, repaired, leftOut, inOtherYears,
            stated, filteredOut, lost + Math.Max(0, (stated ?? read) - read), valuesUnread);
    }

    private void CountStored(ConvertedFeature feature)
    {
        stored++;
        if (feature.Problem is { } repair)
        {
            repaired++;
            List(feature, repair, ProblemAction.Repaired);
        }

        if (feature.NoDamage is { } mark)
        {
            List(feature, $"{mark}; the feature's other observations are kept", ProblemAction.LeftOut);
        }
    }

    private void CountLeftOut(ConvertedFeature feature, string problem)
    {
        leftOut++;
        lost += feature.IsLost ? 1 : 0;
        withoutYear += problem == FeatureConverter.NoYear ? 1 : 0;
        withoutPlace += problem == FeaturePlacing.NoPlace ? 1 : 0;
        firstLeftOut ??= problem;
        firstLost ??= feature.IsLost ? problem : null;
        List(feature, problem, ProblemAction.LeftOut);
    }

    private void List(ConvertedFeature feature, string problem, ProblemAction action) =>
        problems.Add(new(file.Name, feature.Id, problem, action, feature.Year, layer.Name));

    private void RefuseIfLost()
    {
        if (converted > 0 && withoutYear == converted)
        {
            var remedy = FieldSuggestions.Years(layer) is { Count: > 0 } likely
                ? FieldSuggestions.YearAdvice(likely, file.Key)
                : firstUnreadYear
                    ?? FieldSuggestions.ShortYearAdvice(layer, file.Key)
                    ?? $"Set `year` in {file.Key}, if all of its features are of one year.";
            throw new InputException(
                $"{layer.Place}: no field gives a survey year, and nor does the file's name. {remedy}");
        }

        if (withoutPlace > converted / 2)
        {
            throw new InputException(
                $"{layer.Place}: its coordinates are not valid in {converter.Source}. "
                + $"Give the right system with `crs` in {file.Key}.");
        }

        // Flight lines often come under a name like that of the flown area, and are no loss.
        if (converted > 0 && lost == converted
            && (layer.Role == LayerRole.Damage || firstLost!.Contains("geometry", StringComparison.Ordinal)))
        {
            throw new InputException(
                $"{layer.Place}: none of its {converted:N0} features can be used (the first: {firstLost}). "
                + "Mend the layer or, to go on without it, name the other layers with `layers`.");
        }
    }

    /// <summary>One year for a whole layer merges its years, if it has several.</summary>
    private void WarnOfYears()
    {
        var dated = converted - inOtherYears - withoutYear;
        if (converter.FallbackYear is not { } fallback || dated == withOwnYear)
        {
            return;
        }

        var origin = file.Settings is SurveySource { Year: not null } ? $"`year` in {file.Key}" : "its name";
        if (withOwnYear + inOtherYears > 0 && layer.Fields.Has("year"))
        {
            layer.Log.Warn(
                $"{layer.Place}: {dated - withOwnYear:N0} of {converted:N0} features have no year of their own, "
                + $"and take {fallback} from {origin}.");
            return;
        }

        var others = FieldSuggestions.Years(layer).FindAll(field => !FieldSuggestions.IsEditingDate(field.Name));
        var advice = others.Count == 0 ? FieldSuggestions.ShortYearAdvice(layer, file.Key)
            : others.Exists(field => field.Years.SequenceEqual([fallback])) ? null
            : FieldSuggestions.YearAdvice(others, file.Key);
        if (advice is not null)
        {
            var taken = fallback == FeatureConverter.EveryYear
                ? "holds for every year"
                : $"is filed under {fallback}, from {origin}";
            layer.Log.Warn($"{layer.Place}: all of it {taken}. {advice}");
        }
    }
}
