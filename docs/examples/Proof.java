import org.tbdynamics.model.Model;
import org.tbdynamics.models.Models;
import org.tbdynamics.stability.Candidate;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;

/** A theorem on global stability with its proof, and a test of a function of one's own. */
public class Proof {
    public static void main(String[] arguments) {
        Model model = Models.get("standard-seir").model();
        Finding theorem = GlobalStability.of(model).forAllParameters().diseaseFree();
        System.out.println(theorem);
        System.out.println(theorem.toLatex());

        Candidate guess = GlobalStability.of(model).candidate("I - I_star * log(I)");
        System.out.println(guess.derivative());
        System.out.println(guess.counterexample());
    }
}
