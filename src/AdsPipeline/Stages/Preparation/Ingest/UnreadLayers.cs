using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>Accounts for the layers and tables of a survey file that are not read, each with its reason.</summary>
internal sealed class UnreadLayers(OpenSource source, CodeBook codes, List<IngestProblem> problems)
{
    private string Key => source.File.Key;

    /// <summary>An exception, to throw, for a source in which no layer is damage or surveyed area.</summary>
    public InputException NothingToRead(List<SurveyLayer> layers)
    {
        if (layers.Count == 0)
        {
            var tables = string.Join(", ", source.Skipped.Select(layer => layer.Name));
            return new(
                $"{source.File.Name}: holds no shapefile, geodatabase, GeoPackage, GeoJSON, KML, "
                + "GeoParquet or table of places"
                + $"{(tables == "" ? "" : $" (there are no coordinates or shapes in {tables})")}. Check {Key}.");
        }

        var unrecognised = layers.FindAll(layer => layer.Reason == SurveyLayer.Unrecognised);
        if (unrecognised.Count == 0)
        {
            return new(
                $"{layers[0].Place}: is {layers[0].Reason}, and there is no other layer to read. Check {Key}.");
        }

        var first = unrecognised.Find(layer => FieldSuggestions.Agents(layer, codes).Count > 0) ?? unrecognised[0];
        if (first.Fields.Names.Count == 0)
        {
            return new($"{first.Place}: has no fields, so nothing says what damaged it. A shapefile needs its .dbf.");
        }

        var remedy = FieldSuggestions.AgentAdvice(first, codes, Key)
            ?? $"Name one with `fields: {{ dca: NAME }}` in {Key}, or give all features one with `dca`.";
        return new(
            $"{first.Place}: is not recognised as damage polygons or points, because no field holds an agent code. "
            + $"{remedy} Its fields: {string.Join(", ", first.Fields.Names)}.");
    }

    public IngestLayer Account(SurveyLayer layer)
    {
        if (layer.Reason == SurveyLayer.Unrecognised)
        {
            source.Warn($"{layer.Place} is neither damage nor surveyed area, and was not read. "
                + (FieldSuggestions.AgentAdvice(layer, codes, Key)
                    ?? "Choose layers with `layers`, or map its fields with `fields`."));
        }
        else if (layer.Reason != OpenSource.NotWanted)
        {
            source.Log.Add(
                $"{layer.Place} was not read: it is {layer.Reason}. "
                + $"Choose the layers to read with `layers` in {Key}.",
                isLoss: layer.Layer.HoldsLines && layer.Fields.Has("dca"));
        }

        return Row(layer.Name, layer.StatedCrs?.ToString(), layer.Layer.StatedCount, layer.Reason);
    }

    public IngestLayer Account(SkippedLayer layer)
    {
        // A database holds tables of styles and codes, which are no surprise. One of observations is.
        var fields = new FieldMap(layer.Fields ?? [], (SurveySource)source.File.Settings);
        var isOfObservations = fields.Has("dca") && (fields.Has("year") || fields.Has("trees"));
        if (source.File.Settings.Layers.Count == 0 && (layer.IsFile || isOfObservations))
        {
            var remedy = layer.Reason == OpenSource.NoGeometry
                ? "If it is damage, name its coordinates with `fields: { x: NAME, y: NAME }`. Otherwise choose"
                : "Choose";
            source.Log.Add(
                $"{layer.Place} was not read: it is {layer.Reason}. {remedy} the layers to read with `layers` in {Key}.",
                isLoss: isOfObservations);
        }

        return Row(layer.Name, null, layer.StatedCount, layer.Reason);
    }

    private IngestLayer Row(string layer, string? crs, long? stated, string reason)
    {
        if (reason != OpenSource.NotWanted)
        {
            problems.Add(new(source.File.Name, null, reason, ProblemAction.LeftOut, null, layer));
        }

        return new(source.File.Name, layer, LayerRole.Ignored, crs, "", 0, 0, 0, 0, 0, stated, ReasonNotRead: reason);
    }
}
