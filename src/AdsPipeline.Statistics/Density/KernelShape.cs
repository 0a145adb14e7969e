namespace AdsPipeline.Statistics.Density;

/// <summary>How a feature's weight falls off with u, its distance as a share of the radius. Every shape is zero from u = 1.</summary>
public enum KernelShape
{
    /// <summary>(1 - u²)², as in Nelson and Boots (2007), eq. 6.</summary>
    Quartic,

    /// <summary>1 - u².</summary>
    Epanechnikov,

    /// <summary>(1 - u²)³.</summary>
    Triweight,

    /// <summary>1 - u.</summary>
    Triangular,

    /// <summary>Constant: the naive estimator of Nelson, Boots and Wulder (2006), eq. 1.</summary>
    Uniform,

    /// <summary>A normal curve whose standard deviation is a third of the radius.</summary>
    Gaussian,
}
