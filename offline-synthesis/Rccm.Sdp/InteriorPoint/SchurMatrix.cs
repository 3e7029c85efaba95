using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Rccm.Sdp.Algebra;

namespace Rccm.Sdp.InteriorPoint;

/// <summary>
/// The matrix of the Newton system, M = A*(X·A(·)·S⁻¹). For term k of local variable a and term j of local variable b,
/// <code>M[(a,k), (b,j)] = Σ_blocks H[a,b]·φ[k]·φ[j],   H[a,b] = trace(G_a·X·G_b·S⁻¹)</code>
/// so M is a product of a matrix of small local Hessians with a matrix of products of basis values, summed over the blocks.
/// </summary>
internal sealed class SchurMatrix
{
    /// <summary>
    /// Fields in a panel, and packs in a batch: together they keep a product's operands in the second-level cache.
    /// </summary>
    private const int PanelFields = 12, BatchPacks = 45;

    private readonly int size;
    private readonly double[] cells;
    private readonly Cone[][] batches;
    private readonly Panel[] panels;

    public SchurMatrix(int size, IReadOnlyList<Cone> cones)
    {
        this.size = size;
        cells = new double[size * size];
        batches = [.. cones.GroupBy(cone => cone.Pack.Pattern).SelectMany(set => set.Chunk(BatchPacks))];
        LocalGroup[] groups = [.. batches.SelectMany(batch => batch[0].Pack.Pattern.Groups)];
        int mostLocals = cones.Max(cone => cone.Pack.Pattern.Locals.Length), mostTerms = groups.Max(group => group.Terms.Length);
        panels =
            [.. groups.Select(group => group.Panel).Distinct().Order().Select(id => new Panel(this, id, mostLocals, mostTerms))];
    }

    /// <summary>Numbers the panels: runs of fields that share their terms.</summary>
    public static Dictionary<Field, int> AssignPanels(SdpProblem problem) =>
        problem.Sets
            .SelectMany(set => set.Addends)
            .Select(addend => addend.Field)
            .OfType<Field>()
            .Distinct()
            .OrderBy(field => field.Offset)
            .GroupBy(field => field.Terms)
            .SelectMany(family => family.Chunk(PanelFields))
            .SelectMany((fields, panel) => fields.Select(field => (field, panel)))
            .ToDictionary();

    /// <summary>
    /// Builds and factors M at the cones' iterate. Each panel adds to its own rows only, in a fixed order, so the result does
    /// not depend on the number of threads.
    /// </summary>
    public void Factor(ParallelOptions options)
    {
        Array.Clear(cells);
        Parallel.ForEach(
            Partitioner.Create(panels, loadBalance: true), options, panel => panel.Assemble(options.CancellationToken));

        // Each pair of groups was added once, on either side of the diagonal.
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                cells[i * size + j] += cells[j * size + i];
            }
        }

        DenseCholesky.Factor(cells, size);
    }

    /// <summary>Replaces b with M⁻¹·b.</summary>
    public void Solve(double[] b) => DenseCholesky.Solve(cells, b);

    /// <summary>The workspace for one panel's rows.</summary>
    private sealed class Panel(SchurMatrix schur, int id, int mostLocals, int mostTerms)
    {
        /// <summary>H, by other group, then own local, other local and pack.</summary>
        private readonly Lanes[] hessians = new Lanes[PanelFields * mostLocals * BatchPacks];

        /// <summary>φ[k]·φ[j], by k, j and pack.</summary>
        private readonly Lanes[] products = new Lanes[mostTerms * mostTerms * BatchPacks];

        private readonly double[] sums = new double[PanelFields * PanelFields * mostTerms * mostTerms];

        public void Assemble(CancellationToken cancellation)
        {
            foreach (Cone[] batch in schur.batches)
            {
                cancellation.ThrowIfCancellationRequested();
                LocalGroup[] groups = batch[0].Pack.Pattern.Groups;
                for (int g = 0; g < groups.Length; g++)
                {
                    if (groups[g].Panel == id)
                    {
                        AddRows(batch, groups.AsSpan(g));
                    }
                }
            }
        }

        /// <summary>target = X·G·S⁻¹, as a sum of outer products.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Sandwich(Cone cone, Local local, LaneMatrix target)
        {
            target.Clear();
            foreach ((int row, int column, int addend) in local.Places)
            {
                Lanes coefficient = cone.Pack.Coefficients[addend];
                Span<Lanes> xRow = cone.Multiplier.Row(row), xColumn = cone.Multiplier.Row(column);
                Span<Lanes> zRow = cone.SlackInverse.Row(row), zColumn = cone.SlackInverse.Row(column)[..zRow.Length];
                for (int i = 0; i < xRow.Length; i++)
                {
                    Lanes first = coefficient * xRow[i], second = coefficient * xColumn[i];
                    Span<Lanes> sum = target.Row(i)[..zRow.Length];
                    for (int j = 0; j < zRow.Length; j++)
                    {
                        sum[j] =
                            Vector.MultiplyAddEstimate(first, zColumn[j], Vector.MultiplyAddEstimate(second, zRow[j], sum[j]));
                    }
                }
            }
        }

        /// <summary>Adds the first group's products with itself and with each of the others.</summary>
        private void AddRows(Cone[] batch, ReadOnlySpan<LocalGroup> groups)
        {
            FillHessians(batch, groups);
            LocalGroup own = groups[0];
            int start = 0;
            foreach (LocalGroup other in groups)
            {
                int pairs = own.Locals.Length * other.Locals.Length;
                FillProducts(batch, own, other);
                LaneProduct.Multiply(
                    hessians.AsSpan(start), pairs, products, own.Terms.Length * other.Terms.Length, batch.Length, sums);
                Scatter(own, other, ReferenceEquals(own, other) ? 0.5 : 1);
                start += pairs * batch.Length;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FillHessians(Cone[] batch, ReadOnlySpan<LocalGroup> groups)
        {
            Local[] own = groups[0].Locals;
            var sandwich = new LaneMatrix(batch[0].Slack.Size);
            for (int a = 0; a < own.Length; a++)
            {
                for (int p = 0; p < batch.Length; p++)
                {
                    Sandwich(batch[p], own[a], sandwich);
                    Pack pack = batch[p].Pack;
                    int start = 0;
                    foreach (LocalGroup group in groups)
                    {
                        Local[] others = group.Locals;
                        for (int b = 0; b < others.Length; b++)
                        {
                            hessians[(start + a * others.Length + b) * batch.Length + p] = pack.Inner(others[b], sandwich);
                        }

                        start += own.Length * others.Length;
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FillProducts(Cone[] batch, LocalGroup own, LocalGroup other)
        {
            int[] ownTerms = own.Terms, otherTerms = other.Terms;
            for (int p = 0; p < batch.Length; p++)
            {
                Lanes[] left = batch[p].Pack.Basis[own.Channel], right = batch[p].Pack.Basis[other.Channel];
                int index = p;
                foreach (int k in ownTerms)
                {
                    foreach (int j in otherTerms)
                    {
                        products[index] = left[k] * right[j];
                        index += batch.Length;
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Scatter(LocalGroup own, LocalGroup other, double weight)
        {
            int next = 0, height = own.Terms.Length, width = other.Terms.Length;
            foreach (Local a in own.Locals)
            {
                foreach (Local b in other.Locals)
                {
                    for (int k = 0; k < height; k++)
                    {
                        foreach (ref double cell in schur.cells.AsSpan((a.Field.Offset + k) * schur.size + b.Field.Offset, width))
                        {
                            cell += weight * sums[next++];
                        }
                    }
                }
            }
        }
    }
}
