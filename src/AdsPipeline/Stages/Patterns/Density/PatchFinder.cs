using System.Runtime.InteropServices;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics.Density;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Patterns.Density;

/// <summary>
/// Turns features into patches: splits those in several parts, and joins those of an agent that
/// touch. By area, ground under several features counts once; by trees, their counts are added.
/// So one footprint gives the same patches however it was drawn. It belongs to one thread.
/// </summary>
internal sealed class PatchFinder
{
    private readonly IReadOnlyList<Agent> agents;
    private readonly DensityWeight weight;
    private readonly Grid grid;
    private readonly CellCoverage coverage;
    private readonly CellUnion union;
    private readonly List<CellShare> cells = [];
    private readonly List<Piece> own = [];

    // For each agent.
    private readonly List<Found>[] found;

    private PatchFinder(IReadOnlyList<Agent> agents, DensityWeight weight, Grid grid)
    {
        this.agents = agents;
        this.weight = weight;
        this.grid = grid;
        coverage = new(grid);
        union = new(grid);
        found = [.. agents.Select(_ => new List<Found>())];
    }

    /// <summary>Each agent's patches, by its name. Features without the weight take no part.</summary>
    /// <param name="grid">Must hold every feature.</param>
    /// <param name="placed">Where some of the features are already known to lie.</param>
    public static Dictionary<string, List<DrawnPatch>> Find(
        IEnumerable<DamageFeature> features, Dictionary<DamageFeature, Footprint> placed,
        IReadOnlyList<Agent> agents, DensityWeight weight, Grid grid, ParallelOptions parallel)
    {
        var weighted = features.Where(feature => YearFeatures.WeightOf(feature, Agent.All, weight) > 0).ToList();
        var neighbourhoods = BoxClusters.Find(weighted.ConvertAll(feature => ReachOf(feature, weight)));
        var finders = new List<PatchFinder>();
        Parallel.ForEach(
            neighbourhoods,
            parallel,
            () => new PatchFinder(agents, weight, grid),
            (members, _, finder) =>
            {
                finder.Add([.. members.SelectMany(index => Piece.Of(weighted[index], index, weight, placed))]);
                return finder;
            },
            finder =>
            {
                lock (finders)
                {
                    finders.Add(finder);
                }
            });

        return agents.Index().ToDictionary(
            agent => agent.Item.Name, agent => InOrder([.. finders.SelectMany(finder => finder.found[agent.Index])]));
    }

    private static BoundingBox ReachOf(DamageFeature feature, DensityWeight weight)
    {
        const double Margin = Piece.TouchingM / 2;
        var box = YearFeatures.BoxIfPlain(feature) ?? Piece.ShapeOf(feature, weight).EnvelopeInternal;
        return new(box.MinX - Margin, box.MinY - Margin, box.MaxX + Margin, box.MaxY + Margin);
    }

    /// <summary>
    /// The order decides which random draw moves which patch. Areas go from the heaviest down, so
    /// that redrawing a footprint changes no draw that matters. Points follow, in the survey's order.
    /// </summary>
    private static List<DrawnPatch> InOrder(List<Found> patches)
    {
        CollectionsMarshal.AsSpan(patches).Sort();
        return patches.ConvertAll(found => found.Drawn);
    }

    private void Add(List<Piece> neighbourhood)
    {
        foreach (var touching in Piece.Connect(neighbourhood))
        {
            DrawnPatch? whole = null;
            for (var place = 0; place < agents.Count; place++)
            {
                var agent = agents[place];
                own.Clear();
                foreach (var piece in touching)
                {
                    if (YearFeatures.WeightOf(piece.Feature, agent, weight) > 0)
                    {
                        own.Add(piece);
                    }
                }

                if (own.Count == touching.Count)
                {
                    // Hectares, unlike trees, are the same for every agent that has them.
                    whole = weight == DensityWeight.AreaHa ? whole ?? Join(own, agent) : Join(own, agent);
                    found[place].Add(new(own[0].FeatureIndex, whole.Value));
                }
                else if (own.Count > 0)
                {
                    foreach (var group in Piece.Connect(own))
                    {
                        found[place].Add(new(group[0].FeatureIndex, Join(group, agent)));
                    }
                }
            }
        }
    }

    private DrawnPatch Join(List<Piece> pieces, Agent agent)
    {
        var patch = pieces.Count == 1 ? new(FootprintOf(pieces[0]), WeightOf(pieces[0], agent), pieces[0].AreaHa)
            : weight == DensityWeight.AreaHa ? Union(pieces, agent)
            : Sum(pieces, agent);
        return new(patch, pieces.Count(piece => piece.IsFirst));
    }

    private DamagePatch Union(List<Piece> pieces, Agent agent)
    {
        var covered = 0.0;
        cells.Clear();
        foreach (var cell in union.Of(pieces.ConvertAll(piece => piece.Shape)).Cells())
        {
            cells.Add(new(cell.Column, cell.Row, cell.Share));
            covered += cell.Share;
        }

        // Slivers too thin to measure have no union.
        var areaHa = covered * grid.CellHectares;
        return cells.Count > 0 ? new(Footprint.Area(CollectionsMarshal.AsSpan(cells)), areaHa, areaHa) : Sum(pieces, agent);
    }

    private DamagePatch Sum(List<Piece> pieces, Agent agent)
    {
        var total = pieces.Sum(piece => WeightOf(piece, agent));
        var areaHa = pieces.Sum(piece => piece.AreaHa);
        if (pieces.TrueForAll(piece => piece.Shape is Point))
        {
            return new(FootprintOf(pieces[0]), total, areaHa);
        }

        var byCell = new SortedDictionary<(int Row, int Column), double>();
        foreach (var piece in pieces)
        {
            var pieceWeight = WeightOf(piece, agent);
            foreach (var (column, row, share) in FootprintOf(piece).CellsOrAnchor)
            {
                byCell[(row, column)] = byCell.GetValueOrDefault((row, column)) + (pieceWeight * share);
            }
        }

        return new(Footprint.Area([.. byCell.Select(cell => new CellShare(cell.Key.Column, cell.Key.Row, cell.Value))]), total, areaHa);
    }

    private double WeightOf(Piece piece, Agent agent) => YearFeatures.WeightOf(piece.Feature, agent, weight)!.Value * piece.Share;

    // A point that touches nothing stays a point, as in the paper, though its disc was used to find that out.
    private Footprint FootprintOf(Piece piece) => piece.Footprint ??= YearFeatures.FootprintOf(
        piece.Feature.Kind == FeatureKind.Area ? piece.Shape : YearFeatures.ShapeOf(piece.Feature), grid, coverage, cells);

    private readonly record struct Found(int FirstFeature, DrawnPatch Drawn) : IComparable<Found>
    {
        // Kept here, so that sorting follows no references. Parts of one feature differ in their places or weights.
        private readonly double rank = Drawn.Patch.Footprint.IsPoint ? double.MaxValue : -Math.Round(Drawn.Patch.Weight, 2);
        private readonly long place = Drawn.Patch.Footprint.IsPoint ? 0 : ((long)Drawn.Patch.Footprint.Row << 32) + Drawn.Patch.Footprint.Column;

        public int CompareTo(Found other) =>
            rank != other.rank ? rank.CompareTo(other.rank)
            : place != other.place ? place.CompareTo(other.place)
            : FirstFeature != other.FirstFeature ? FirstFeature.CompareTo(other.FirstFeature)
            : Drawn.Patch.Weight.CompareTo(other.Drawn.Patch.Weight);
    }
}
