import org.tbdynamics.reproduction.NextGeneration;

/** R0 from the matrices F and V alone. */
public class BareR0 {
    public static void main(String[] arguments) {
        double[][] f = {{0, 6}, {0, 0}};
        double[][] v = {{0.5, 0}, {-0.25, 2}};
        System.out.println(NextGeneration.of(f, v).r0());
    }
}
