Import Btauto Classical_Prop FMapPositive Lia Lra Qround Uint63 ZifyBool BigZ.
Import List ListNotations Definitions.
Local Open Scope nat_scope.
