using System.Collections.Immutable;

namespace PetNMA.Simulation.Objectives;

/// <summary>How good a plan is, in levels. The lower score is the better, and a level counts only where all before it tie.</summary>
/// <param name="Cost">The first objective, with the price of change.</param>
/// <param name="TieBreakers">The later objectives of a list.</param>
/// <param name="OtherFigure">The implied last level: see <see cref="Objective.OtherKind"/>.</param>
internal readonly record struct Score(double Cost, ImmutableArray<double> TieBreakers, double OtherFigure) : IComparable<Score>
{
    public int CompareTo(Score other) =>
        Cost != other.Cost ? Cost.CompareTo(other.Cost)
        : TieBreakers.AsSpan().SequenceCompareTo(other.TieBreakers.AsSpan()) is not 0 and var order ? order
        : OtherFigure.CompareTo(other.OtherFigure);
}
