package org.normalign;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.normalign.internal.networks.graph.DotProductModel;
import org.normalign.internal.networks.graph.DrawEmbedder;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.runtime.Streams;

/** Random point sets, one point a row, and independent arithmetic from Commons Math. */
public final class Clouds {
  private Clouds() {}

  public static RealMatrix normal(int rows, int columns, Random random) {
    double[][] out = new double[rows][];
    Arrays.setAll(
        out, i -> IntStream.range(0, columns).mapToDouble(j -> random.nextGaussian()).toArray());
    return MatrixUtils.createRealMatrix(out);
  }

  public static RealMatrix orthogonal(int d, Random random) {
    RealMatrix q = new QRDecomposition(normal(d, d, random)).getQ();
    return random.nextBoolean() ? q : mirrored(q);
  }

  public static RealMatrix rotation(int d, Random random) {
    RealMatrix q = orthogonal(d, random);
    return determinant(q) > 0 ? q : mirrored(q);
  }

  private static RealMatrix mirrored(RealMatrix q) {
    q.setColumnVector(0, q.getColumnVector(0).mapMultiply(-1));
    return q;
  }

  public static double determinant(RealMatrix square) {
    return new LUDecomposition(square).getDeterminant();
  }

  /** The families of the reference cases. */
  public enum Family {
    LIGHT_NOISE,
    UNRELATED,
    GROSS_OUTLIERS,
    TWO_MOTIONS,
    STRETCHED,
    FLAT,
    RANK_ONE_SHIFT,
    SPARSE_NETWORKS;

    public RealMatrix[] draw(int d, Random random) {
      int n = this == UNRELATED ? 12 : 30;
      RealMatrix x = normal(n, d, random);
      for (int k = 0; k < d; k++) {
        boolean flattened = this == FLAT && k == d - 1;
        double size = this == STRETCHED ? Math.pow(0.2, k) : flattened ? 0 : 1;
        x.setColumnVector(k, x.getColumnVector(k).mapMultiply(size));
      }
      RealMatrix noise = normal(n, d, random);
      RealMatrix y =
          switch (this) {
            case LIGHT_NOISE -> x.add(noise.scalarMultiply(0.1));
            case STRETCHED -> x.add(noise.scalarMultiply(0.01));
            case FLAT -> x.add(noise.scalarMultiply(0.2));
            case UNRELATED -> noise;
            case GROSS_OUTLIERS -> replaceRows(x, noise.scalarMultiply(6), 12);
            case TWO_MOTIONS ->
                replaceRows(x, x.multiply(orthogonal(d, random)).scalarMultiply(2), 11);
            case RANK_ONE_SHIFT -> x.add(normal(n, 1, random).multiply(normal(1, d, random)));
            case SPARSE_NETWORKS -> null;
          };
      return y == null
          ? embeddings(d, random)
          : new RealMatrix[] {x, y.multiply(orthogonal(d, random))};
    }
  }

  private static RealMatrix replaceRows(RealMatrix x, RealMatrix others, int count) {
    RealMatrix out = x.copy();
    IntStream.range(0, count).forEach(i -> out.setRow(i, others.getRow(i)));
    return out;
  }

  private static RealMatrix[] embeddings(int d, Random random) {
    double[][] positions = new double[1][200];
    Arrays.fill(positions[0], 0.16);
    DrawEmbedder embedder = new DrawEmbedder(200, d, 600, 1e7);
    RealMatrix[] pair = new RealMatrix[2];
    for (int k = 0; k < 2; k++) {
      embedder.draw(new DotProductModel(positions), Streams.of(random.nextLong(), 0, 0));
      pair[k] = MatrixUtils.createRealMatrix(embedder.embed()).transpose();
    }
    return pair;
  }

  /** One of the three norms, or Huber's loss at the cutoff 0.5. */
  public static double cost(Norm norm, RealMatrix residuals) {
    double[] distances =
        IntStream.range(0, residuals.getRowDimension())
            .mapToDouble(i -> residuals.getRowVector(i).getNorm())
            .toArray();
    return switch (norm.criterion.name()) {
      case "spectral" -> new SingularValueDecomposition(residuals).getNorm();
      case "robust" -> Arrays.stream(distances).sum();
      case "huber" ->
          Math.sqrt(Arrays.stream(distances).map(r -> r < 0.5 ? r * r : r - 0.25).sum());
      default -> residuals.getFrobeniusNorm();
    };
  }

  public static Problem problem(RealMatrix[] pair) {
    return new Problem(
        pair[0].transpose().getData(),
        pair[1].transpose().getData(),
        new double[0],
        Freedom.ORTHOGONAL);
  }
}
